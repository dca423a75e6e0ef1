import { isRecord } from "../base/json";
import type { Reason } from "../policy/model";
import { describeSent } from "../rules/attributes";

export type Properties = Readonly<Record<string, unknown>>;

/** An OpenID AuthZEN evaluation request. */
export interface AccessRequest {
  subject: { type: string; id: string; properties?: Properties | null };
  action: { name: string; properties?: Properties | null };
  resource: { type: string; id: string; properties?: Properties | null };
  context?: Properties | null;
}

export interface LiveSession {
  id: string;
  user: string;
  roles: readonly string[];
}

/** What is true of a request, though its sender may not say so. */
export interface Circumstances {
  /** Milliseconds since 1970. The default is the engine's clock. */
  at?: number;
  /** Stands for a session with these roles. */
  activeRoles?: readonly string[];
  /** The live session that `context.session` names, where there is one. */
  session?: LiveSession;
}

export interface Decision {
  decision: boolean;
  context?: { reason?: Reason; error?: { status: number; message: string } };
}

export function decisionOf(reason: Reason | undefined): Decision {
  return reason ? { decision: false, context: { reason } } : { decision: true };
}

export function refusal(message: string): Decision {
  return { decision: false, context: { error: { status: 400, message } } };
}

const isOptionalRecord = (value: unknown) => value === undefined || value === null || isRecord(value);

export function isAccessRequest(request: unknown): request is AccessRequest {
  if (!isRecord(request)) return false;
  const { subject, action, resource } = request;
  return (
    isRecord(subject) &&
    isRecord(action) &&
    isRecord(resource) &&
    typeof subject.type === "string" &&
    typeof subject.id === "string" &&
    typeof action.name === "string" &&
    typeof resource.type === "string" &&
    typeof resource.id === "string" &&
    isOptionalRecord(subject.properties) &&
    isOptionalRecord(action.properties) &&
    isOptionalRecord(resource.properties) &&
    isOptionalRecord(request.context)
  );
}

const REQUIRED_TEXT = { subject: ["type", "id"], action: ["name"], resource: ["type", "id"] };

/** Why isAccessRequest said no: every faulty field, by its path. */
export function explainMalformed(request: unknown): string {
  if (!isRecord(request)) return `A request must be a JSON object, not ${describeSent(request)}.`;
  const wrong = (path: string, value: unknown, expected: string) =>
    value === undefined ? `${path} is missing.` : `${path} must be ${expected}, not ${describeSent(value)}.`;
  const optional = (path: string, value: unknown) => (isOptionalRecord(value) ? [] : [wrong(path, value, "an object")]);
  const faults = Object.entries(REQUIRED_TEXT).flatMap(([part, keys]) => {
    const entity = request[part];
    if (!isRecord(entity)) return wrong(part, entity, "an object");
    return [
      ...keys
        .filter((key) => typeof entity[key] !== "string")
        .map((key) => wrong(`${part}.${key}`, entity[key], "a string")),
      ...optional(`${part}.properties`, entity.properties),
    ];
  });
  return [...faults, ...optional("context", request.context)].join(" ");
}

export function namesSession({ context }: AccessRequest): boolean {
  return context !== undefined && context !== null && "session" in context;
}
