import { addTo, groupBy, reach } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { juniorsOf, seniorsOf, type RoleNode } from "../../engine/nodes";
import { rolesNamedBy } from "../../policy/requestable";
import { isAlwaysTrue, isNeverTrue } from "../../rules/logic";
import { printExpression } from "../../rules/print";
import { permissionsOf } from "../access/ways";
import { aboutRole, type Finding } from "./finding";

/** Counts upwards from each constraint's roles, so that a deep hierarchy is walked once for each of them. */
function* selfConflicts(nodes: RoleNode[]): Iterable<Finding> {
  for (const { constraint, roles } of new Set(nodes.flatMap(({ constraints }) => constraints))) {
    if (constraint.under !== undefined) continue;
    const within = new Map<RoleNode, string[]>();
    for (const role of roles) for (const senior of reach([role], seniorsOf)) addTo(within, senior, quote(role.name));
    for (const [node, names] of within) {
      if (names.length > constraint.max)
        yield aboutRole(
          "self-conflict",
          node,
          `brings ${joinFew(names)}, which is more than the constraint ${quote(constraint.name)} allows`,
        );
    }
  }
}

function* duplicates(engine: Engine, nodes: RoleNode[]): Iterable<Finding> {
  const pairings = new Map<RoleNode, string[]>();
  for (const node of nodes) for (const paired of node.pairedWith) addTo(pairings, paired, node.key);
  const barred = groupBy(engine.policy.constraint.values(), ({ under }) => under);
  // A constraint is there to tell its roles apart, so none of them is a duplicate.
  const comparable = nodes.filter(
    (node) =>
      node.constraints.length === 0 &&
      !(node.role.layer === "dynamic" && barred.has(node.name)) &&
      node.juniors.length + permissionsOf(engine, node).length > 0,
  );
  const definitionOf = (node: RoleNode) => {
    const { layer, permissions, inherits, everyone, delegable, staticRoles, schedule } = node.role;
    return JSON.stringify([
      layer,
      permissions,
      inherits,
      everyone,
      delegable,
      staticRoles,
      schedule,
      node.rule && printExpression(node.rule.expression),
      pairings.get(node),
      node.role.owners,
      node.role.requestable,
    ]);
  };
  for (const [first, ...others] of groupBy(comparable, definitionOf).values()) {
    for (const node of others)
      yield aboutRole("duplicate-role", node, `is defined just as ${quote(first!.name)} is, members aside`);
  }
}

export function* roleFindings(
  engine: Engine,
  nodes: RoleNode[],
  occupied: ReadonlySet<RoleNode>,
): Iterable<Finding | undefined> {
  const { vocabulary } = engine.graph;
  const paired = new Set(nodes.flatMap(({ pairedWith }) => pairedWith));
  const forRequests = new Set(nodes.flatMap(({ role }) => rolesNamedBy(role)));
  const isNamed = (node: RoleNode) =>
    paired.has(node) || node.constraints.length > 0 || (node.role.layer === "static" && forRequests.has(node.name));
  const effective = reach(
    nodes.filter((node) => permissionsOf(engine, node).length > 0 || isNamed(node)),
    seniorsOf,
  );
  yield* selfConflicts(nodes);
  yield* duplicates(engine, nodes);
  for (const node of nodes) {
    const { rule, juniors } = node;
    if (rule && isNeverTrue(rule.expression, vocabulary))
      yield aboutRole("rule-never-true", node, `has a rule that can never be true: ${node.role.rule}`);
    else if (rule && isAlwaysTrue(rule.expression, vocabulary))
      yield aboutRole("rule-always-true", node, `has a rule that is always true: ${node.role.rule}`);
    if (node.role.layer === "static" && !occupied.has(node))
      yield aboutRole("no-holders", node, "is held by nobody, directly or through a senior");
    if (!effective.has(node))
      yield aboutRole("no-effect", node, "lists no permission, inherits none, and is part of no pairing or constraint");
    const further = juniors.length > 1 ? reach(juniors.flatMap(juniorsOf), juniorsOf) : undefined;
    for (const junior of juniors)
      if (further?.has(junior))
        yield aboutRole(
          "redundant-edge",
          node,
          `inherits ${quote(junior.name)} directly, and also through another junior`,
        );
    yield undefined;
  }
}
