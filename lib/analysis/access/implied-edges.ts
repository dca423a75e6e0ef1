import { mustGet, reach } from "../../base/collections";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import type { RoleGraph } from "../../engine/role-graph";
import { namesRead } from "../../rules/expression";
import { implies, isNeverTrue } from "../../rules/logic";

/** Whether matching the rule is all it takes to hold the role. */
const isHeldByRuleAlone = ({ role }: RoleNode) => role.layer === "static" || (role.everyone && !role.schedule);

/**
 * The paper's Definition 6, among these roles: whoever matches the first one's rule also matches the second's.
 * Edges that inheritance or other implied edges already give are left out.
 */
export function impliedEdges({ vocabulary }: RoleGraph, nodes: RoleNode[]): [from: RoleNode, to: RoleNode][] {
  const ruled = nodes.filter(({ rule }) => rule && !isNeverTrue(rule.expression, vocabulary));
  const read = new Map(ruled.map((node) => [node, namesRead(node.rule!.expression)]));
  const implied = new Map(
    ruled.map((from) => [
      from,
      ruled.filter(
        (to) =>
          to !== from &&
          isHeldByRuleAlone(to) &&
          mustGet(read, to).some((name) => mustGet(read, from).includes(name)) &&
          implies(from.rule!.expression, to.rule!.expression, vocabulary),
      ),
    ]),
  );
  const leadsTo = (from: RoleNode, to: RoleNode) => mustGet(implied, from).includes(to);
  return [...implied].flatMap(([from, targets]) => {
    const inherited = reach([from], juniorsOf);
    const isIndirect = (to: RoleNode) =>
      targets.some((via) => via !== to && leadsTo(via, to) && !leadsTo(to, via) && !leadsTo(via, from));
    return targets.filter((to) => !inherited.has(to) && !isIndirect(to)).map((to): [RoleNode, RoleNode] => [from, to]);
  });
}
