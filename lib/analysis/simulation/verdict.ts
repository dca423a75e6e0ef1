import { capitalize, count, joinFew, joinWords } from "../../base/text/phrases";
import type { RoleGraph } from "../../engine/role-graph";
import type { NarrowingLayerTrace, NarrowingRoleTrace, StaticLayerTrace, Trace } from "../../engine/trace";
import type { NarrowingLayer } from "../../policy/model";
import { zoneLabel } from "../../policy/time-words";
import { LAYERS, type Layer } from "../../rules/attributes";
import { noListerInWords } from "../access/effective";
import { failedTestsInWords } from "./failed-tests";

export interface Verdict {
  isAllowed: boolean;
  /** "Mina Park may read chart onc-1". */
  claim: string;
  /** What follows "because". A denial gives every failing layer. */
  because: string;
  layers?: Record<Layer, string>;
  /** For a denial in the layers: what stands in the way, with the values. Each role that could have held has a line. */
  failures: { layer: Layer; words: string }[];
}

const MOST_ROLES_TOLD = 3;
const MOST_TESTS_TOLD = 4;

export function verdictOf(trace: Trace, graph: RoleGraph): Verdict {
  const { subject, permission, object, reason } = trace;
  const claim =
    `${subject.name ?? subject.id} may ${reason ? "not " : ""}${permission.operation} ${permission.type} ${object.id}`.trim();
  if (!trace.layers) return { isAllowed: false, claim, because: earlyFailure(trace), failures: [] };
  const traced = trace.layers;
  const clauses = {
    static: [staticClause(traced.static, trace)],
    dynamic: narrowingClauses("dynamic", traced.dynamic, trace, graph),
    object: narrowingClauses("object", traced.object, trace, graph),
  };
  const told = LAYERS.filter((layer) => (reason ? !traced[layer].passed : layer === "static" || traced[layer].guarded));
  const grounds = told.flatMap((layer) => clauses[layer].map((words) => ({ layer, words })));
  const layers = {
    static: clauses.static.join(),
    dynamic: clauses.dynamic.join("; "),
    object: clauses.object.join("; "),
  };
  const because = joinClauses(grounds.map(({ words }) => words));
  return { isAllowed: !reason, claim, because, layers, failures: reason ? grounds : [] };
}

const joinClauses = (clauses: string[]) =>
  clauses.length > 1 ? `${clauses.slice(0, -1).join(", ")}, and ${clauses.at(-1)}` : clauses.join();

/** A name keeps its case, so a clause that starts with one gets no capital. */
export const sentenceOf = (clause: string) =>
  `${/^(the|it|no|none|nor|this|there) /.test(clause) ? capitalize(clause) : clause}.`;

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

function staticClause({ passed, roles }: StaticLayerTrace, { at, subject }: Trace): string {
  const giving = roles.filter(({ path }) => path);
  if (passed) {
    const { name, path, grounds } = giving.find(({ state }) => state === "active")!;
    const lent =
      grounds.filter(({ holds }) => holds).every(({ kind }) => kind === "delegated") &&
      grounds.find((ground) => ground.holds && ground.kind === "delegated");
    const origins = grounds.filter(({ holds }) => holds).map((ground) => ground.kind === "assigned" && ground.origin);
    const [origin] = origins.every(Boolean) ? origins : [];
    const source = lent && lent.kind === "delegated" ? `lent by ${lent.byName}` : origin && origin.words;
    return `the ${name} role${source ? `, ${source},` : ""} grants it${path!.length > 1 ? ` through ${path!.at(-1)}` : ""}`;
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
  return giving.length > 0 ? `none of ${subject.name ?? subject.id}'s roles grants it` : "no static role grants it";
}

function narrowingClauses(
  layer: NarrowingLayer,
  { guarded, passed, roles }: NarrowingLayerTrace,
  trace: Trace,
  graph: RoleGraph,
): string[] {
  const [first] = roles;
  if (!guarded) return [layer === "dynamic" ? "no conditions guard it" : "no object role guards it"];
  if (!first) return [noListerInWords(layer)];
  if (passed)
    return [
      layer === "dynamic"
        ? `the conditions of ${first.name} are met`
        : `the ${first.name} role covers this ${trace.permission.type}`,
    ];
  const eligible = roles.filter(({ isEligible }) => isEligible);
  const namesOf = (some: NarrowingRoleTrace[]) =>
    joinFew(
      some.map(({ name }) => name),
      2,
      "or",
    );
  if (eligible.length === 0) return [`${trace.subject.name ?? trace.subject.id} is not eligible for ${namesOf(roles)}`];

  const clauses = eligible.slice(0, MOST_ROLES_TOLD).map(({ name, schedule, rule, barredBy }) => {
    const expression = graph.roles[layer].get(name)?.rule?.expression;
    const facts = [
      ...(barredBy ? [`the constraint ${barredBy.constraint} bars it`] : []),
      ...(schedule?.holds === false
        ? [`it is outside its hours (${schedule.words}, ${zoneLabel(schedule.timezone)})`]
        : []),
      ...(rule && expression ? failedTestsInWords(expression, rule, trace) : []),
    ];
    const untold =
      facts.length > MOST_TESTS_TOLD ? [`${count(facts.length - MOST_TESTS_TOLD, "more test")} failed`] : [];
    return `the ${name} role does not apply: ${joinClauses([...facts.slice(0, MOST_TESTS_TOLD), ...untold])}`;
  });
  const rest = eligible.slice(MOST_ROLES_TOLD);
  return rest.length > 0 ? [...clauses, `nor does ${namesOf(rest)}`] : clauses;
}

/** In a few words, why a dynamic or object role does not hold. */
export function obstacleOf({ holds, isEligible, barredBy, schedule, rule }: NarrowingRoleTrace): string | undefined {
  if (holds) return undefined;
  if (!isEligible) return "not eligible";
  if (barredBy) return "barred";
  return schedule?.holds === false ? "outside its hours" : `rule is ${rule!.result}`;
}
