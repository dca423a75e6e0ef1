import { joinFew, joinWords, quote } from "../../base/text/phrases";
import { compareText, sortedUnique } from "../../base/text/unicode";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import type { PermissionNode, RoleNode } from "../../engine/nodes";
import type { NarrowingLayer, Permission } from "../../policy/model";
import { permissionsOf } from "../access/ways";
import { findBindingsInSteps, layerOf, permissionsGivenBy, type Binding, type Sessions } from "./binding";
import { permissionInWords, roleInWords } from "./finding";

export const IDLE_CAUSES = ["nobody-eligible", "nobody-granted", "cancelled"] as const;

/** The rule or schedule of a dynamic or object role, where nobody has to meet it. */
export interface IdleCondition {
  layer: NarrowingLayer;
  role: string;
  cause: (typeof IDLE_CAUSES)[number];
  /** Those for which it binds nobody. */
  permissions: Permission[];
  /** The roles with no conditions by which those whom it covers get through. */
  cancelledBy: string[];
  message: string;
}

function conditionInWords(node: RoleNode): string {
  const parts = [node.role.schedule && "schedule", node.rule && "rule"].filter((part) => part !== undefined);
  return `the ${joinWords(parts)} of ${roleInWords(node)}`;
}

function idle(node: RoleNode, cause: IdleCondition["cause"], permissions: PermissionNode[], message: string) {
  return {
    layer: layerOf(node),
    role: node.name,
    cause,
    permissions: permissions.map(({ type, operation }) => ({ type, operation })),
    cancelledBy: [],
    message,
  };
}

function cancellationOf(engine: Engine, { node, bindsAnyone, unbound }: Binding): IdleCondition | undefined {
  const listed = new Set(permissionsOf(engine, node));
  // To inherit an open role and add to it is usual. It is a fault only where nothing is left to bind.
  const cancelled = [...unbound].filter(
    ([permission, waysRound]) => waysRound.size > 0 && (listed.has(permission) || !bindsAnyone),
  );
  if (cancelled.length === 0) return undefined;
  const permissions = cancelled.map(([permission]) => permission);
  const cancelledBy = sortedUnique(cancelled.flatMap(([, waysRound]) => [...waysRound].map(({ name }) => name)));
  const what = joinFew(permissions.map(permissionInWords));
  const how = `${joinFew(cancelledBy.map(quote), 3, "or")}, which ${cancelledBy.length === 1 ? "has" : "have"} no conditions`;
  const message = `Nobody has to meet ${conditionInWords(node)} for ${what}: everyone whom it covers also gets through the ${node.role.layer} layer by ${how}.`;
  return { ...idle(node, "cancelled", permissions, message), cancelledBy };
}

function idlenessOf(engine: Engine, binding: Binding): IdleCondition | undefined {
  const { node, isAnyoneEligible, bindsAnyone } = binding;
  const cancellation = cancellationOf(engine, binding);
  if (cancellation || bindsAnyone) return cancellation;
  const permissions = [...permissionsGivenBy(engine, node)];
  const opening = `Nobody is covered by ${conditionInWords(node)}`;
  if (!isAnyoneEligible)
    return idle(node, "nobody-eligible", permissions, `${opening}, because nobody is eligible for it.`);
  // Those who are granted it later will be eligible, so nothing is amiss.
  if (node.role.everyone || permissions.length === 0) return undefined;
  const what = joinFew(permissions.map(permissionInWords), 3, "or");
  const message = `${opening}: none of those who are eligible for it has a static role that grants ${what}.`;
  return idle(node, "nobody-granted", permissions, message);
}

/** Among these roles, each of which has a condition. */
export function* findIdleConditionsInSteps(
  engine: Engine,
  nodes: RoleNode[],
  at: number,
  sessions: Sessions,
): Work<IdleCondition[]> {
  const bindings = yield* findBindingsInSteps(engine, nodes, at, sessions);
  return bindings
    .flatMap((binding) => idlenessOf(engine, binding) ?? [])
    .sort((left, right) => compareText(left.layer, right.layer) || compareText(left.role, right.role));
}
