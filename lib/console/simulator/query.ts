import type { AccessRequest } from "../../engine/request";
import type { PolicyTest } from "../../policy/model";
import { SCOPES, type AttributeType, type Scope, type Vocabulary } from "../../rules/attributes";
import type { JsonObject } from "../../text/json";

/**
 * A simulated request, as its URL holds it. Attributes go by their names in rules: `context.ip=10.1.2.3`.
 * Text is written as it is, and every other type as JSON.
 */
export interface SimulatorQuery {
  user: string;
  operation: string;
  type: string;
  object: string;
  /** Absent means now. */
  at?: string;
  zone?: string;
  /** "implicit" sends no session, which fails where the policy requires one. */
  session: "implicit" | "roles" | "live";
  roles: string[];
  sessionId: string;
  attributes: Record<string, string>;
}

const ATTRIBUTE_KEY = new RegExp(`^(${SCOPES.join("|")})\\.\\w+(:json)?$`);

export function parseSimulatorQuery(query: URLSearchParams): SimulatorQuery {
  const text = (name: string) => query.get(name) ?? "";
  const session = query.get("session");
  return {
    user: text("user"),
    operation: text("operation"),
    type: text("type"),
    object: text("object"),
    at: text("at") || undefined,
    zone: text("zone") || undefined,
    session: session === "roles" || session === "live" ? session : "implicit",
    roles: query.getAll("role"),
    sessionId: text("sessionId"),
    attributes: Object.fromEntries([...query].filter(([key]) => ATTRIBUTE_KEY.test(key))),
  };
}

export function simulatorParams({
  user,
  operation,
  type,
  object,
  at,
  zone,
  session,
  roles,
  sessionId,
  attributes,
}: SimulatorQuery) {
  return {
    user,
    operation,
    type,
    object,
    at,
    zone,
    ...(session === "roles" && { session, role: roles }),
    ...(session === "live" && { session, sessionId }),
    ...attributes,
  };
}

export const isTextType = (type: AttributeType | undefined) =>
  type === "string" || type === "ip" || type === "timestamp";

/** What does not parse is sent as text, and the engine then says what is wrong with it. */
export function valueOfText(type: AttributeType | undefined, text: string): unknown {
  if (isTextType(type)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function requestOfQuery(query: SimulatorQuery, vocabulary: Vocabulary, subjectType: string): AccessRequest {
  const sent = (scope: Scope) => {
    const entries = Object.entries(query.attributes).flatMap(([key, text]) => {
      const [keyScope, name = "", asJson] = key.split(/[.:]/);
      return keyScope === scope
        ? [[name, valueOfText(asJson ? undefined : vocabulary[scope].get(name)?.type, text)]]
        : [];
    });
    if (scope === "context" && query.session === "live") entries.push(["session", query.sessionId]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return {
    subject: { type: subjectType, id: query.user, properties: sent("user") },
    action: { name: query.operation, properties: sent("action") },
    resource: { type: query.type, id: query.object, properties: sent("object") },
    context: sent("context"),
  };
}

export function queryOfTest(test: Omit<PolicyTest, "name" | "expect">, vocabulary: Vocabulary): SimulatorQuery {
  const { session, ...context } = test.context ?? {};
  const sent: Record<Scope, JsonObject | undefined> = {
    user: test.userAttributes,
    object: test.object.attributes,
    action: test.actionAttributes,
    context,
  };
  const attributes = SCOPES.flatMap((scope) =>
    Object.entries(sent[scope] ?? {}).map(([name, value]) => {
      const key = `${scope}.${name}`;
      if (!isTextType(vocabulary[scope].get(name)?.type)) return [key, JSON.stringify(value)];
      // A test may send a number where text belongs, and that must stay a number.
      return typeof value === "string" ? [key, value] : [`${key}:json`, JSON.stringify(value)];
    }),
  );
  return {
    user: test.user,
    operation: test.operation,
    type: test.object.type,
    object: test.object.id,
    at: test.at,
    session: session !== undefined ? "live" : test.activeRoles ? "roles" : "implicit",
    roles: test.activeRoles ?? [],
    sessionId: typeof session === "string" ? session : "",
    attributes: Object.fromEntries(attributes),
  };
}
