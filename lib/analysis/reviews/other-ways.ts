// Whether someone would keep a role without one grant of it, and how.
import { reach } from "../../base/collections";
import { quote } from "../../base/text/phrases";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { seniorsOf, type RoleNode } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import { displayName, type Period } from "../../policy/model";
import { momentsFrom } from "../access/timeline";
import { samePeriod } from "../requests/own-roles";

/** Some periods of a membership, or of a delegation by this lender. */
export interface LeftOut {
  lender?: string;
  periods: Period[];
}

/** As the engine has it, now or at any later time. A role that a conflict suspends would come back, so it counts. */
export function keepsRole(engine: Engine, entry: UserEntry, node: RoleNode, at: number): boolean {
  const giving = reach([node], seniorsOf);
  return momentsFrom(engine, entry, at).some((moment) =>
    engine.holdings.of(entry, moment).held.roots.some((root) => giving.has(root)),
  );
}

function waysOfOne(engine: Engine, entry: UserEntry, node: RoleNode, at: number, leftOut?: LeftOut): string[] {
  const { holdings, policy } = engine;
  const remains = (lender: string | undefined) => (period: Period) =>
    spanOf(period).until > at &&
    !(leftOut?.lender === lender && leftOut?.periods.some((other) => samePeriod(period, other)));
  const ways = [];
  if (holdings.rootsByRule(entry).has(node)) ways.push(node.role.everyone ? "as everyone does" : "by its rule");
  const membership = entry.memberships.find(({ layer, role }) => layer === "static" && role === node.name);
  if (membership?.periods.some(remains(undefined))) ways.push("as a member");
  for (const loan of entry.borrowed.filter(({ role }) => role === node.name)) {
    const periods = loan.periods.filter(remains(loan.by));
    const isLent = (moment: number) =>
      periods.some((period) => spanOf(period).from <= moment && moment < spanOf(period).until) &&
      holdings.lenderMayLend(loan, moment);
    if (momentsFrom(engine, entry, at).some(isLent))
      ways.push(`on loan from ${displayName(policy.user.get(loan.by) ?? { id: loan.by })}`);
  }
  return ways;
}

/** Each finishes "They keep the role …". */
export function waysOfKeeping(
  engine: Engine,
  entry: UserEntry,
  node: RoleNode,
  at: number,
  leftOut?: LeftOut,
): string[] {
  const direct = waysOfOne(engine, entry, node, at, leftOut);
  const seniors = [...reach(node.seniors, seniorsOf)].filter(
    (senior) => waysOfOne(engine, entry, senior, at).length > 0,
  );
  return [...direct, ...seniors.map(({ name }) => `through ${quote(name)}`)];
}
