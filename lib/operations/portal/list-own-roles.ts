import { z } from "zod";
import { memberCount } from "../../analysis/access/role-holders";
import { ownRoles } from "../../analysis/requests/own-roles";
import { reach } from "../../base/collections";
import { byName, juniorsOf } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import { nameOf } from "../../governance/people";
import { spanInWords } from "../../governance/requests/words";
import type { Delegation } from "../../policy/model";
import { isOwner } from "../../policy/requestable";
import { defineOperation } from "../kit/operation";
import { FOR_A_PAGE, openVisit, type Visit } from "./visit";

/** Those that are not over. */
export function presentLoans({ engine, now }: Visit, loans: Iterable<Delegation>) {
  const { policy } = engine;
  return [...loans].flatMap((loan) => {
    const { role, by, to } = loan;
    const spans = loan.periods
      .filter((period) => spanOf(period).until > now)
      .map((period) => spanInWords(policy, period, now));
    const names = { byName: nameOf(policy, by), toName: nameOf(policy, to) };
    const isDormant = !engine.holdings.lenderMayLend(loan, now);
    return spans.length === 0 ? [] : { role, by, to, ...names, isDormant, span: spans.join(", and ") };
  });
}

export type Loan = ReturnType<typeof presentLoans>[number];

/** The roles that I own, those that I can lend, and my loans. */
export const listOwnRoles = defineOperation({
  permission: "portal.read",
  input: z.object({}),
  output: FOR_A_PAGE,
  async work(context) {
    const visit = await openVisit(context);
    const { engine, entry, now } = visit;
    const nodes = [...engine.graph.roles.static.values()];
    const held = entry ? ownRoles(engine, entry, now) : new Set();
    const owned = nodes.filter(({ role }) => isOwner(role, entry?.user.id)).sort(byName);
    const lendable = nodes.filter(({ role, name }) => role.delegable && held.has(name)).sort(byName);
    return {
      owned: owned.map((node) => ({
        name: node.name,
        description: node.role.description,
        members: memberCount(engine, node, now),
      })),
      lendable: lendable.map((node) => ({
        name: node.name,
        description: node.role.description,
        brings: [...reach(node.juniors, juniorsOf)].map(({ name }) => name),
      })),
      lent: presentLoans(visit, entry?.lent ?? []),
      borrowed: presentLoans(visit, entry?.borrowed ?? []),
    };
  },
});
