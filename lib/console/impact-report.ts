import { randomUUID } from "node:crypto";
import type { Conflict } from "../analysis/conflicts/conflicts";
import { rowsOf, type AccessChange, type Impact, type ImpactRow } from "../analysis/impact/impact";
import type { Preview } from "../analysis/impact/preview";
import { getOrCreate, LruCache, mustGet } from "../base/collections";
import { placePage } from "../base/numbered-page";
import { Refusal } from "../base/refusal";
import { matcherFor } from "../base/text/search";
import { sortedUnique } from "../base/text/unicode";
import { forEachInSteps, type Work } from "../base/work";
import type { Engine } from "../engine/engine";
import type { Change, Plan } from "../policy/changes";
import type { Guard } from "../policy/guards";
import { talliesInWords } from "../policy/labels";
import { displayName } from "../policy/model";
import { pageNumberIn, type TablePage } from "./paging";
import { sharedState } from "./runtime";
import { some, type Some } from "./some";

/** What someone is shown before a change is made. */
export interface ImpactReport {
  /** Names the full impact, which the server keeps for a while. */
  id: string;
  tallies: string[];
  notices: string[];
  renameDoubts: string[];
  liftedGuards: Guard[];
  addedGuards: Guard[];
  /** For added guards: who loses a permission, and the static roles that grant it. */
  losers: Some<string>;
  grantedBy: string[];
  idleConditions: Some<Preview["idleConditions"][number]>;
  newConflicts: Some<Conflict>;
  brokenTests: Some<string>;
  totals: Impact["totals"];
  firstPage: TablePage<NamedRow>;
}

export type NamedRow = ImpactRow & { name: string };

interface KeptImpact {
  impact: Impact;
  names: Map<string, string>;
}

const kept = () => sharedState("impacts", () => new LruCache<string, KeptImpact>(12));

export function requireImpact(id: string | null): KeptImpact {
  const found = kept().get(id ?? "");
  if (!found) throw new Refusal("not_found", "This preview has expired. Make it again.");
  return found;
}

export function* reportImpactInSteps(before: Engine, plan: Plan, preview: Preview): Work<ImpactReport> {
  const { impact, addedGuards } = preview;
  const names = new Map<string, string>();
  yield* forEachInSteps(impact.users, ({ id }) => names.set(id, displayName(before.policy.user.get(id) ?? { id })), 1);
  const rename = ({ kind, after }: Change) =>
    kind === "user" && after && names.has(after.id) && names.set(after.id, displayName(after));
  yield* forEachInSteps(plan.changes, rename, 1);
  const id = randomUUID();
  const stored = kept().set(id, { impact, names });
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
    tallies: talliesInWords(preview.changes),
    notices: preview.notices,
    renameDoubts: preview.renameDoubts,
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
    firstPage: yield* pageImpactInSteps(stored, new URLSearchParams()),
  };
}

/** Counts by each user's shared list, so that only a search has to look at every row. */
export function* pageImpactInSteps({ impact, names }: KeptImpact, query: URLSearchParams): Work<TablePage<NamedRow>> {
  const effect = query.get("effect");
  const search = query.get("q");
  const matches = matcherFor(search ?? "");
  const filtered = new Map<readonly AccessChange[], readonly AccessChange[]>();
  const users: Impact["users"] = [];
  let total = 0;
  let unfiltered = 0;
  function select(user: Impact["users"][number]): void {
    const { id, changes } = user;
    const ofEffect = effect
      ? getOrCreate(filtered, changes, () => changes.filter((change) => change.effect === effect))
      : changes;
    const found = search
      ? ofEffect.filter(({ type, operation }) => matches(`${id} ${names.get(id)} ${operation} ${type}`))
      : ofEffect;
    if (found.length > 0) users.push(found === changes ? user : { id, changes: found });
    total += found.length;
    unfiltered += changes.length;
  }
  yield* forEachInSteps(impact.users, select, 1);
  const { page, size, skip } = placePage(pageNumberIn(query), total);
  const items: NamedRow[] = [];
  let toSkip = skip;
  for (const { id, changes } of users) {
    if (items.length === size) break;
    items.push(
      ...changes
        .slice(toSkip, toSkip + size - items.length)
        .map((change) => ({ ...change, user: id, name: mustGet(names, id) })),
    );
    toSkip = Math.max(0, toSkip - changes.length);
  }
  return { items, total, unfiltered, page, size };
}

export function* impactCells({ impact, names }: KeptImpact) {
  for (const { effect, user, type, operation, before, after } of rowsOf(impact))
    yield [effect, user, names.get(user), type, operation, before, after];
}
