// What completing a review comes to: its revocations, and what the engine says of each once they are made.
import { keepsRole, waysOfKeeping } from "../../analysis/reviews/other-ways";
import { formatNumber, joinFew } from "../../base/text/phrases";
import { forEachInSteps } from "../../base/work";
import { Engine } from "../../engine/engine";
import { inSlices } from "../../jobs/slices";
import { applyChangesInSteps, type Change } from "../../policy/changes";
import { planPeriodEdits, type PeriodEdit } from "../../policy/edits/periods";
import { copyPolicy, findRole, type Period, type Policy } from "../../policy/model";
import type { Transaction } from "../../store/database";
import { readGroupRoleNames } from "../../store/directory/groups";
import type { StoredOutcome } from "../../store/reviews/close";
import { readGoneItems, streamItems, type FollowUp, type ItemRow, type Review } from "../../store/reviews/records";
import { isDeleted, plainOutcomeOf, type Outcome } from "./facts";
import { isAsReviewed } from "./follow-ups";

export interface Completion {
  changes: readonly Change[];
  outcomes: (StoredOutcome & { outcome: Outcome; item: ItemRow })[];
  followUps: FollowUp[];
}

const isGone = (item: ItemRow) => item.goneIn !== null || isDeleted(item);

function editsOf({ role, user, lender, periods }: ItemRow): PeriodEdit[] {
  return (JSON.parse(periods) as Period[]).map((remove) => ({
    role,
    user: user ?? "",
    lender: lender ?? undefined,
    remove,
  }));
}

function goneInWords({ goneIn, userGoneIn, roleGoneIn }: ItemRow): string {
  if (userGoneIn !== null) return `The user was deleted, in revision ${formatNumber(userGoneIn)}.`;
  if (roleGoneIn !== null) return `The role was deleted, in revision ${formatNumber(roleGoneIn)}.`;
  return `The reviewed grant had gone already, in revision ${formatNumber(goneIn ?? 0)}.`;
}

/** How whoever has that id holds a role of that name, once the review's changes are made. An import may have brought either back. */
function waysLeft(after: Engine, item: ItemRow, now: number): string[] {
  const entry = after.directory.users.get(item.user ?? "");
  const node = after.graph.roles.static.get(item.role);
  if (!entry || !node || !keepsRole(after, entry, node, now)) return [];
  // The reviewed periods are out by now, so any that are left came later.
  const anew = item.lender === null ? "as a member, by a grant that was made after the review began" : "as a member";
  return waysOfKeeping(after, entry, node, now).map((way) => (way === "as a member" ? anew : way));
}

function outcomeOfRevocation(
  after: Engine,
  item: ItemRow,
  now: number,
): { outcome: Outcome; outcomeNote: string | null } {
  const ways = waysLeft(after, item, now);
  const role = item.roleGoneIn === null ? "the role" : "a role of that name";
  const who = item.userGoneIn === null ? "They still hold" : "A user who has that id now holds";
  const notes = [isGone(item) && goneInWords(item), ways.length > 0 && `${who} ${role} ${joinFew(ways, 5)}.`];
  return { outcome: ways.length > 0 ? "still_held" : "revoked", outcomeNote: notes.filter(Boolean).join(" ") || null };
}

function outcomeAtSource(policy: Policy, item: ItemRow): { outcome: Outcome; outcomeNote: string } {
  const isThere = findRole(policy, "static", item.role) !== undefined;
  if (item.roleGoneIn !== null) return { outcome: isThere ? "follow_up" : "revoked", outcomeNote: goneInWords(item) };
  const remedy =
    item.user === null ? "An administrator has to change the role." : "It has to be changed in the directory.";
  const since = isAsReviewed(policy, item) ? "" : " It has been edited since the review began.";
  return { outcome: "follow_up", outcomeNote: remedy + since };
}

async function engineAfter(policy: Policy, changes: readonly Change[]): Promise<Engine> {
  const after = copyPolicy(policy);
  await inSlices(applyChangesInSteps(after, changes));
  return inSlices(Engine.compileInSteps(after, () => Date.now()));
}

/** The policy is that of this revision, and must not change meanwhile. */
export async function planCompletion(
  db: Transaction,
  review: Review,
  policy: Policy,
  revision: number,
): Promise<Completion> {
  const reviewId = review.id;
  const revoked: ItemRow[] = [];
  for (const decision of review.onSilence === "revoke" ? (["revoke", "undecided"] as const) : (["revoke"] as const))
    for await (const item of streamItems(db, { reviewId, decision })) revoked.push(item);
  const groups = new Set(await readGroupRoleNames(db));
  // A group's member who was taken out and put back by the directory is still the directory's to remove.
  const isAtSource = (item: ItemRow) =>
    item.user === null ||
    (item.lender === null && groups.has(item.role) && !isDeleted(item) && isAsReviewed(policy, item));
  const toRemove = revoked.filter((item) => !isAtSource(item) && !isGone(item));
  const { changes } = planPeriodEdits(policy, toRemove.flatMap(editsOf));

  const now = Date.now();
  const gone = await readGoneItems(db, reviewId);
  const after = revoked.length + gone.length > 0 ? await engineAfter(policy, changes) : undefined;
  const completion: Completion = { changes, outcomes: [], followUps: [] };
  if (!after) return completion;
  function judge(item: ItemRow): void {
    const { position, basis, role, user, rule } = item;
    if (!isAtSource(item)) {
      const goneIn = isGone(item) ? item.goneIn : revision + 1;
      completion.outcomes.push({ item, position, goneIn, ...outcomeOfRevocation(after!, item, now) });
      return;
    }
    const verdict = outcomeAtSource(policy, item);
    completion.outcomes.push({ item, position, goneIn: null, ...verdict });
    if (verdict.outcome === "follow_up")
      completion.followUps.push({ reviewId, position, basis, role, user, rule, goneIn: null });
  }
  await inSlices(forEachInSteps(revoked, judge));

  const judged = new Set(revoked.map(({ position }) => position));
  for (const item of gone.filter(({ position }) => !judged.has(position))) {
    const ways = waysLeft(after, item, now);
    const present =
      ways.length > 0 ? ` That id now holds the role ${joinFew(ways, 5)}, which this item does not cover.` : "";
    const { position, goneIn } = item;
    completion.outcomes.push({
      item,
      position,
      goneIn,
      outcome: plainOutcomeOf(item),
      outcomeNote: goneInWords(item) + present,
    });
  }
  return completion;
}
