import { joinFew, joinWords } from "../../base/text/phrases";
import type { NarrowingLayerTrace, NarrowingRoleTrace, StaticLayerTrace, Trace } from "../../engine/trace";
import type { NarrowingLayer } from "../../policy/model";
import { LAYERS, type Layer } from "../../rules/attributes";
import type { RuleNode } from "../../rules/explain";

export interface Verdict {
  isAllowed: boolean;
  /** "Mina Park may read chart onc-1". */
  claim: string;
  /** What follows "because". A denial gives every failing layer. */
  because: string;
  layers?: Record<Layer, string>;
}

export function verdictOf(trace: Trace): Verdict {
  const { subject, permission, object, reason } = trace;
  const claim =
    `${subject.name ?? subject.id} may ${reason ? "not " : ""}${permission.operation} ${permission.type} ${object.id}`.trim();
  if (!trace.layers) return { isAllowed: false, claim, because: earlyFailure(trace) };
  const traced = trace.layers;
  const layers = {
    static: staticClause(traced.static, trace.at),
    dynamic: narrowingClause("dynamic", traced.dynamic),
    object: narrowingClause("object", traced.object),
  };
  const told = LAYERS.filter((layer) => (reason ? !traced[layer].passed : layer === "static" || traced[layer].guarded));
  const clauses = told.map((layer) => layers[layer]);
  const because = clauses.length > 1 ? `${clauses.slice(0, -1).join(", ")}, and ${clauses.at(-1)}` : clauses[0]!;
  return { isAllowed: !reason, claim, because, layers };
}

function earlyFailure({ reason, subject, session, permission, attributes }: Trace): string {
  switch (reason) {
    case "unknown_user":
      return subject.isOurType
        ? "there is no such user"
        : `the subject type “${subject.type}” does not mean one of our users`;
    case "user_disabled":
      return "this user is disabled";
    case "no_session":
      return session.kind === "none"
        ? "the policy requires a session and the request names none"
        : "the request names no live session of this user";
    case "unknown_permission":
      return `the policy has no operation “${permission.operation}” on “${permission.type}”`;
    default:
      return joinWords(
        attributes.filter(({ source }) => source === "invalid").map(({ note }) => note!.replace(/\.$/, "")),
      );
  }
}

function staticClause({ passed, roles }: StaticLayerTrace, at: string): string {
  const giving = roles.filter(({ path }) => path);
  if (passed) {
    const { name, path, grounds } = giving.find(({ state }) => state === "active")!;
    const lent =
      grounds.filter(({ holds }) => holds).every(({ kind }) => kind === "delegated") &&
      grounds.find((ground) => ground.holds && ground.kind === "delegated");
    const lender = lent && lent.kind === "delegated" ? `, lent by ${lent.byName},` : "";
    return `the ${name} role${lender} grants it${path!.length > 1 ? ` through ${path!.at(-1)}` : ""}`;
  }
  const suspended = giving.find(({ state }) => state === "suspended");
  if (suspended)
    return `the ${suspended.name} role is suspended by ${joinWords(suspended.suspendedBy.map(({ constraint }) => constraint))}`;
  const inactive = giving.find(({ state }) => state === "inactive");
  if (inactive) return `the ${inactive.name} role is not active in this session`;
  for (const { name, grounds } of giving) {
    const assignment = grounds.find((ground) => ground.kind === "assigned");
    if (assignment)
      return `the assignment to ${name} ${assignment.period.from && Date.parse(assignment.period.from) > Date.parse(at) ? "has not begun" : "has ended"}`;
  }
  return giving.length > 0 ? "none of this user's roles grants it" : "no static role grants it";
}

function narrowingClause(layer: NarrowingLayer, { guarded, passed, roles }: NarrowingLayerTrace): string {
  if (!guarded) return layer === "dynamic" ? "no conditions guard it" : "no object role guards it";
  if (passed)
    return layer === "dynamic"
      ? `the conditions of ${roles[0]!.name} are met`
      : `the ${roles[0]!.name} role covers this object`;
  if (roles.length === 0) return `it is guarded and no ${layer} role lists it`;
  const eligible = roles.filter(({ isEligible }) => isEligible);
  const names = (some: NarrowingRoleTrace[]) =>
    joinFew(
      some.map(({ name }) => name),
      2,
      "or",
    );
  if (eligible.length === 0) return `this user is not eligible for ${names(roles)}`;
  const barred = eligible.find(
    ({ barredBy, schedule, rule }) => barredBy && schedule?.holds !== false && (!rule || rule.result === "true"),
  );
  if (barred) return `the ${barred.name} role is barred by ${barred.barredBy!.constraint}`;
  const [only] = eligible;
  if (eligible.length > 1)
    return layer === "dynamic"
      ? `the conditions of ${names(eligible)} are not met`
      : `this object is not covered by ${names(eligible)}`;
  if (only!.schedule?.holds === false) return `it is outside the hours of ${only!.name}`;
  const missing = only!.rule?.result === "unknown" ? missingIn(only!.rule) : [];
  if (missing.length > 0)
    return `the ${only!.name} role needs ${joinFew(missing)}, which ${missing.length > 1 ? "are" : "is"} missing`;
  return layer === "dynamic"
    ? `the conditions of ${only!.name} are not met`
    : `the ${only!.name} role does not cover this object`;
}

function missingIn(node: RuleNode): string[] {
  if (node.result !== "unknown") return [];
  const own = node.values
    .filter(({ text, value }) => value === null && /^\w+\.\w+$/.test(text))
    .map(({ text }) => text);
  return [...new Set([...own, ...node.children.flatMap(missingIn)])];
}

/** In a few words, why a dynamic or object role does not hold. */
export function obstacleOf({ holds, isEligible, barredBy, schedule, rule }: NarrowingRoleTrace): string | undefined {
  if (holds) return undefined;
  if (!isEligible) return "not eligible";
  if (barredBy) return "barred";
  return schedule?.holds === false ? "outside its hours" : `rule is ${rule!.result}`;
}
