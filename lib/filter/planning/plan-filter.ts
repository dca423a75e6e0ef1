import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { candidatesFor, inspect, isEligible, type Admitted } from "../../engine/evaluate";
import type { RoleNode } from "../../engine/nodes";
import type { Circumstances } from "../../engine/request";
import { settingsOf, type Reason } from "../../policy/model";
import { formatInstant, isInstant } from "../../rules/instant";
import { findZone } from "../../rules/zone";
import { inRule, isFilterError, namingRule, type RuleOfRole } from "../filter-error";
import type { Plan, Term } from "../plan";
import { aboutAnyObject, type FilterRequest } from "../request";
import { clauseOf, type Clause } from "./clause";
import { nextChangeOfRule, nextChangeOfSchedule } from "./next-change";
import { isOfRow, readsAny } from "./reads";
import { simplify } from "./simplify";
import { FALSE, Specializer, TRUE } from "./specialize";
import { storedObjectsOf, StoredValues } from "./stored-objects";
import { isSettled, joined } from "./terms";

export interface Planned {
  plan: Plan;
  /** Why it is `none`. */
  reason?: Reason;
}

/** Something that holds or fails, and the instant up to which it surely will. */
interface Lasting {
  holds: boolean;
  until: number;
}

/**
 * The access algorithm with the object left open. Throws a FilterError where no exact plan can be made.
 * Only its first step reads the engine, which may change from then on. `endsAt` is when the session may end.
 */
export function* planFilterInSteps(
  engine: Engine,
  request: FilterRequest,
  circumstances: Circumstances & { endsAt?: number },
): Work<Planned> {
  const { activeRoles, session, at = engine.clock(), endsAt = Infinity } = circumstances;
  const { admitted, reason, holding } = inspect(engine, aboutAnyObject(request), { at, activeRoles, session });
  if (!admitted) return { plan: { kind: "none" }, reason };

  let until = Math.min(endsAt, engine.holdings.standingOf(admitted.entry, at).until);
  const dated = (plan: Plan): Plan => (isInstant(until) ? { ...plan, validUntil: formatInstant(until) } : plan);
  if (reason === "no_static_role") return { plan: dated({ kind: "none" }), reason };

  const { permission, facts } = admitted;
  if (permission.guarded.dynamic) {
    const roles = candidatesFor(permission, "dynamic").map((node) => ({
      holds: holding.includes(node),
      until: nextChangeOfRole(engine, admitted, node),
    }));
    until = Math.min(until, nextChangeOfAny(roles));
    if (reason === "no_dynamic_role") return { plan: dated({ kind: "none" }), reason };
  }
  if (!permission.guarded.object) return { plan: dated({ kind: "all" }) };

  const objectRoles = candidatesFor(permission, "object").map((node) => ({
    node,
    holds: holding.includes(node) && !readsTheRow(node),
    until: nextChangeOfRole(engine, admitted, node),
  }));
  until = Math.min(until, nextChangeOfAny(objectRoles));
  if (objectRoles.some(({ holds }) => holds)) return { plan: dated({ kind: "all" }) };

  const open = objectRoles.filter(({ node }) => readsTheRow(node) && isEligible(node, admitted, engine.directory));
  const clauses = open.map(({ node }) => clauseOfRole(node, admitted)).filter(({ clause }) => clause !== FALSE);
  if (clauses.some(({ clause }) => clause === TRUE)) return { plan: dated({ kind: "all" }) };

  const declared = engine.graph.vocabulary.object;
  const objects = clauses.length > 0 ? storedObjectsOf(engine, permission.type) : [];
  const storedValues = new StoredValues(declared, facts);
  const alternatives: Term[] = [];
  for (const { role, clause } of clauses) {
    try {
      const operand = simplify(yield* storedValues.aboutRowsInSteps(clause, objects), declared);
      alternatives.push(isSettled(operand) ? operand : { kind: "role", ...role, operand });
    } catch (error) {
      throw namingRule(error, role);
    }
  }
  const condition = joined("or", alternatives);
  if (!isSettled(condition)) return { plan: dated({ kind: "some", condition }) };
  return condition.kind === "and"
    ? { plan: dated({ kind: "all" }) }
    : { plan: dated({ kind: "none" }), reason: "no_object_role" };
}

const readsTheRow = ({ rule }: RoleNode) => rule !== undefined && readsAny(rule.expression, isOfRow);

function clauseOfRole(node: RoleNode, { facts }: Admitted): { role: RuleOfRole; clause: Clause } {
  const role = { name: node.name, rule: node.role.rule! };
  const specializer = new Specializer(facts, (read) => !isOfRow(read));
  return { role, clause: inRule(role, () => clauseOf(node.rule!.expression, specializer)) };
}

/** One role that holds is enough, so a layer lasts as long as the most lasting of those. */
function nextChangeOfAny(roles: Lasting[]): number {
  const holding = roles.filter(({ holds }) => holds);
  if (holding.length > 0) return holding.reduce((latest, { until }) => Math.max(latest, until), -Infinity);
  return roles.reduce((first, { until }) => Math.min(first, until), Infinity);
}

/** For as long as the user's static roles stay as they are. */
function nextChangeOfRole({ directory, policy }: Engine, admitted: Admitted, node: RoleNode): number {
  const { entry, facts, barred } = admitted;
  if (barred.has(node)) return Infinity;
  const edges = (directory.memberSpans(entry, node.key) ?? []).flatMap(({ from, until }) => [from, until]);
  const ofMembership = edges.reduce((first, edge) => (edge > facts.now ? Math.min(first, edge) : first), Infinity);
  if (!isEligible(node, admitted, directory)) return ofMembership;

  const { schedule } = node.role;
  const zone = schedule && findZone(schedule.timezone ?? settingsOf(policy).timezone);
  const ofSchedule = zone ? nextChangeOfSchedule(schedule, node.inSchedule!, zone, facts.now) : Infinity;
  try {
    return Math.min(ofMembership, ofSchedule, node.rule ? nextChangeOfRule(node.rule.expression, facts) : Infinity);
  } catch (error) {
    // A rule that is too large to look into may change at any moment.
    if (isFilterError(error)) return facts.now + 1;
    throw error;
  }
}
