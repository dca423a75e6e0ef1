import { randomUUID } from "node:crypto";
import type { Conflict } from "../analysis/conflicts/conflicts";
import type { AccessChange } from "../analysis/impact/access-change";
import { findHeadlineInSteps, type Headline } from "../analysis/impact/headline";
import { allRowsOf, type Impact } from "../analysis/impact/impact";
import { objectsInWords } from "../analysis/impact/notes";
import type { Preview } from "../analysis/impact/preview";
import { mustGet } from "../base/collections";
import { Refusal } from "../base/refusal";
import { sortedUnique } from "../base/text/unicode";
import { forEachInSteps, type Work } from "../base/work";
import type { Engine } from "../engine/engine";
import { sharedState } from "../jobs/shared-state";
import { SizedCache } from "../jobs/sized-cache";
import type { Change, Plan } from "../policy/changes";
import type { Guard } from "../policy/guards";
import { renameInWords, talliesInWords } from "../policy/labels";
import { displayName, type Kind } from "../policy/model";
import { foldRenamesInSteps } from "../policy/renames/fold";
import { pageImpactInSteps, type ImpactPage, type KeptImpact } from "./impact-groups";
import { some, type Some } from "./some";

/** What someone is shown before a change is made. */
export interface ImpactReport {
  /** Names the full impact, which the server keeps for a while. */
  id: string;
  tallies: string[];
  notices: string[];
  renames: Some<string>;
  renameDoubts: string[];
  addedWays: string[];
  newHoldings: string[];
  waysToGet: Some<string>;
  liftedGuards: Guard[];
  addedGuards: Guard[];
  /** For added guards: who loses a permission, and the static roles that grant it. */
  losers: Some<string>;
  grantedBy: string[];
  idleConditions: Some<Preview["idleConditions"][number]>;
  newConflicts: Some<Conflict>;
  brokenTests: Some<string>;
  totals: Impact["totals"];
  headline: Headline;
  firstPage: ImpactPage;
}

const kept = () => sharedState("impacts", () => new SizedCache<string, KeptImpact>(12));

const MOST_WAYS_TO_GET = 200;
const BYTES_A_USER = 150;
const BYTES_A_ROW = 300;
const BYTES_OF_TERMS = 1000;

const weighRow = ({ termsBefore, termsAfter }: AccessChange) =>
  BYTES_A_ROW + (termsBefore || termsAfter ? BYTES_OF_TERMS : 0);

/** Users who are affected alike share their list of rows. */
function weighImpact({ users }: Impact): number {
  let weight = users.length * BYTES_A_USER;
  for (const rows of new Set(users.map(({ changes }) => changes))) for (const row of rows) weight += weighRow(row);
  return weight;
}

export function requireImpact(id: string | null): KeptImpact {
  const found = kept().get(id ?? "");
  if (!found) throw new Refusal("not_found", "This preview has expired. Make it again.");
  return found;
}

/** Counts a rename once, and not as an addition and a removal. */
function* tallyFoldedInSteps({ changes, renames }: Plan): Work<Partial<Record<Kind, Record<string, number>>>> {
  const tallies: Partial<Record<Kind, Record<string, number>>> = {};
  yield* forEachInSteps(yield* foldRenamesInSteps(changes, renames), ({ kind, before, after, move }) => {
    const plainVerb = !before ? "added" : after ? "changed" : "removed";
    const verb = move ?? plainVerb;
    const tally = (tallies[kind] ??= {});
    tally[verb] = (tally[verb] ?? 0) + 1;
  });
  return tallies;
}

export function* reportImpactInSteps(before: Engine, plan: Plan, preview: Preview): Work<ImpactReport> {
  const { impact, addedGuards } = preview;
  const names = new Map<string, string>();
  yield* forEachInSteps(impact.users, ({ id }) => names.set(id, displayName(before.policy.user.get(id) ?? { id })), 1);
  const rename = ({ kind, after }: Change) =>
    kind === "user" && after && names.has(after.id) && names.set(after.id, displayName(after));
  yield* forEachInSteps(plan.changes, rename, 1);
  const id = randomUUID();
  const stored = kept().set(id, { impact, names }, weighImpact(impact));
  const guarded = new Set(addedGuards.map(({ type, operation }) => JSON.stringify([type, operation])));
  const losers =
    guarded.size === 0
      ? []
      : impact.users.filter(({ changes }) =>
          changes.some(
            ({ effect, type, operation }) => effect === "lost" && guarded.has(JSON.stringify([type, operation])),
          ),
        );
  const listers = addedGuards.flatMap(({ type, operation }) => [
    ...(before.graph.findPermission(type, operation)?.listedBy.static ?? []),
  ]);
  return {
    id,
    tallies: talliesInWords(plan.renames?.length ? yield* tallyFoldedInSteps(plan) : preview.changes),
    notices: preview.notices,
    renames: some((plan.renames ?? []).map(renameInWords)),
    renameDoubts: preview.renameDoubts,
    addedWays: preview.addedWays,
    newHoldings: preview.newHoldings,
    waysToGet: some(preview.waysToGet, MOST_WAYS_TO_GET),
    liftedGuards: preview.liftedGuards,
    addedGuards,
    losers: some(
      losers.map((user) => mustGet(names, user.id)),
      8,
    ),
    grantedBy: sortedUnique(listers.map(({ name }) => name)),
    idleConditions: some(preview.idleConditions),
    newConflicts: some(preview.newConflicts),
    brokenTests: some(preview.brokenTests),
    totals: impact.totals,
    headline: yield* findHeadlineInSteps(impact),
    firstPage: yield* pageImpactInSteps(stored, new URLSearchParams()),
  };
}

export const IMPACT_COLUMNS = [
  "effect",
  "user",
  "name",
  "type",
  "operation",
  "before",
  "after",
  "from",
  "sessionsOnly",
  "note",
  "objectsGained",
  "objectsLost",
];

export function* impactCells({ impact, names }: KeptImpact) {
  for (const row of allRowsOf(impact)) {
    const { effect, user, type, operation, before, after, from, sessionsOnly = false, note } = row;
    const objects = [row.objectsGained, row.objectsLost].map((some) => some && objectsInWords(some));
    yield [effect, user, names.get(user), type, operation, before, after, from, sessionsOnly, note, ...objects];
  }
}
