import type { RoleName, Supposition } from "../../analysis/simulation/supposition";
import type { JsonObject } from "../../base/json";
import type { AccessRequest } from "../../engine/request";
import type { PolicyTest } from "../../policy/model";
import { LAYERS, SCOPES, type AttributeType, type Scope, type Vocabulary } from "../../rules/attributes";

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
  /** Absent means one that stands for our users. */
  subjectType?: string;
  /** In the URL, each has "suppose." before it. Roles are written as "static:nurse". */
  suppose: { exists: boolean; attributes: Record<string, string>; added: string[]; removed: string[] };
}

const SUPPOSE = "suppose.";
export const NOTHING_SUPPOSED: SimulatorQuery["suppose"] = { exists: false, attributes: {}, added: [], removed: [] };

export const roleParam = ({ layer, name }: RoleName) => `${layer}:${name}`;

export function roleOfParam(text: string): RoleName {
  const layer = LAYERS.find((candidate) => text.startsWith(`${candidate}:`));
  return layer ? { layer, name: text.slice(layer.length + 1) } : { layer: "static", name: text };
}

export function withAttribute(
  attributes: Record<string, string>,
  key: string,
  text: string | undefined,
): Record<string, string> {
  const others = Object.entries(attributes).filter(([other]) => other !== key && other !== `${key}:json`);
  return Object.fromEntries(text === undefined ? others : [...others, [key, text]]);
}

const ATTRIBUTE_KEY = new RegExp(`^(${SCOPES.join("|")})\\.\\w+(:json)?$`);

export function parseSimulatorQuery(query: URLSearchParams): SimulatorQuery {
  const text = (name: string) => query.get(name) ?? "";
  const session = query.get("session");
  const attributesAfter = (prefix: string) =>
    Object.fromEntries(
      [...query]
        .filter(([key]) => key.startsWith(prefix) && ATTRIBUTE_KEY.test(key.slice(prefix.length)))
        .map(([key, value]) => [key.slice(prefix.length), value]),
    );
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
    attributes: attributesAfter(""),
    subjectType: query.get("subjectType") ?? undefined,
    suppose: {
      exists: query.has(`${SUPPOSE}exists`),
      attributes: attributesAfter(SUPPOSE),
      added: query.getAll(`${SUPPOSE}add`),
      removed: query.getAll(`${SUPPOSE}remove`),
    },
  };
}

export function supposedParams(suppose: SimulatorQuery["suppose"]) {
  return {
    [`${SUPPOSE}exists`]: suppose.exists ? "true" : undefined,
    [`${SUPPOSE}add`]: suppose.added,
    [`${SUPPOSE}remove`]: suppose.removed,
    ...Object.fromEntries(Object.entries(suppose.attributes).map(([key, text]) => [SUPPOSE + key, text])),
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
  subjectType,
  suppose,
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
    subjectType,
    ...supposedParams(suppose),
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

function valuesIn(
  attributes: Record<string, string>,
  scope: Scope,
  vocabulary: Vocabulary,
): [name: string, value: unknown][] {
  return Object.entries(attributes).flatMap(([key, text]) => {
    const [keyScope, name = "", asJson] = key.split(/[.:]/);
    return keyScope === scope
      ? [[name, valueOfText(asJson ? undefined : vocabulary[scope].get(name)?.type, text)]]
      : [];
  });
}

export function requestOfQuery(query: SimulatorQuery, vocabulary: Vocabulary, ourSubjectType: string): AccessRequest {
  const sent = (scope: Scope) => {
    const entries = valuesIn(query.attributes, scope, vocabulary);
    if (scope === "context" && query.session === "live") entries.push(["session", query.sessionId]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return {
    subject: { type: query.subjectType ?? ourSubjectType, id: query.user, properties: sent("user") },
    action: { name: query.operation, properties: sent("action") },
    resource: { type: query.type, id: query.object, properties: sent("object") },
    context: sent("context"),
  };
}

export function suppositionOf(
  { suppose: { exists, attributes, added, removed } }: SimulatorQuery,
  vocabulary: Vocabulary,
): Supposition {
  const values = (scope: Scope) => Object.fromEntries(valuesIn(attributes, scope, vocabulary));
  return {
    exists,
    user: values("user"),
    object: values("object"),
    added: added.map(roleOfParam),
    removed: removed.map(roleOfParam),
  };
}

/** The request's own part of a policy test. */
export function testOfRequest({
  subject,
  action,
  resource,
  context,
}: AccessRequest): Omit<PolicyTest, "name" | "expect"> {
  const json = (properties: AccessRequest["context"]) => (properties ?? undefined) as JsonObject | undefined;
  return {
    user: subject.id,
    operation: action.name,
    object: { type: resource.type, id: resource.id, attributes: json(resource.properties) },
    context: json(context),
    userAttributes: json(subject.properties),
    actionAttributes: json(action.properties),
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
    suppose: NOTHING_SUPPOSED,
  };
}
