import type { Engine } from "../../engine/engine";
import { findRole, joinKey, type Policy } from "../../policy/model";
import type { Transaction } from "../../store/database";
import { readItems, type FollowUp } from "../../store/reviews/records";

/** Whether what has to be changed at its source is still just as it was reviewed. */
export function isAsReviewed(
  policy: Policy,
  { basis, role, user, rule }: Pick<FollowUp, "basis" | "role" | "user" | "rule">,
): boolean {
  if (user !== null) return policy.membership.has(joinKey("static", role, user));
  const stored = findRole(policy, "static", role);
  return basis === "everyone" ? stored?.everyone === true : stored?.rule === rule;
}

/** An edit to a rule mends nothing if it still matches all whom it matched. */
export async function hasCause(db: Transaction, engine: Engine, followUp: FollowUp): Promise<boolean> {
  const { reviewId, position, role, user } = followUp;
  if (isAsReviewed(engine.policy, followUp)) return true;
  if (user !== null) return false;
  const [{ holders = [] } = {}] = await readItems(db, { reviewId, positions: [position] }, { withHolders: true });
  const node = engine.graph.roles.static.get(role);
  function stillMatches(id: string): boolean {
    const entry = engine.directory.users.get(id);
    return !!entry && !!node && engine.holdings.rootsByRule(entry).has(node);
  }
  return holders.length > 0 && holders.every(stillMatches);
}
