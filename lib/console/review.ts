import { randomUUID } from "node:crypto";
import type { Conflict } from "../analysis/conflicts";
import { rowsOf, type AccessChange, type Impact, type ImpactRow } from "../analysis/impact";
import type { Preview } from "../analysis/preview";
import type { Engine } from "../engine/engine";
import type { Plan } from "../policy/changes";
import type { Guard } from "../policy/guards";
import { talliesInWords } from "../policy/labels";
import { displayName } from "../policy/model";
import { previewPlan } from "../store/import-policy";
import { Refusal } from "../store/refusal";
import type { Watch } from "../store/slices";
import { getOrCreate, RecentCache } from "../text/collections";
import { sortedUnique } from "../text/unicode";
import { matcherFor, pagingOf, type Page } from "./paging";
import { sharedState } from "./runtime";

/** The first few of a list, and how long all of it is. */
export interface Some<Item> {
  first: Item[];
  total: number;
}

export const some = <Item>(items: readonly Item[], most = 12): Some<Item> => ({
  first: items.slice(0, most),
  total: items.length,
});

/** What someone is shown before a change is made. */
export interface Review {
  /** Names the full impact, which the server keeps for a while. */
  id: string;
  tallies: string[];
  liftedGuards: Guard[];
  addedGuards: Guard[];
  /** For added guards: who loses a permission, and the static roles that grant it. */
  losers: Some<string>;
  grantedBy: string[];
  newConflicts: Some<Conflict>;
  brokenTests: Some<string>;
  totals: Impact["totals"];
  firstPage: Page<NamedRow>;
}

export type NamedRow = ImpactRow & { name: string };

interface KeptImpact {
  impact: Impact;
  names: Map<string, string>;
}

const kept = () => sharedState("impacts", () => new RecentCache<string, KeptImpact>(12));

export function requireImpact(id: string | null): KeptImpact {
  const found = kept().get(id ?? "");
  if (!found) throw new Refusal("not_found", "This preview has expired. Make it again.");
  return found;
}

export function reviewOf(before: Engine, plan: Plan, preview: Preview): Review {
  const { impact, addedGuards } = preview;
  const changed = new Map(
    plan.changes.flatMap(({ kind, after }) => (kind === "user" && after ? [[after.id, after] as const] : [])),
  );
  const names = new Map(
    impact.users.map(({ id }) => [id, displayName(changed.get(id) ?? before.policy.user.get(id) ?? { id })]),
  );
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
    liftedGuards: preview.liftedGuards,
    addedGuards,
    losers: some(
      losers.map((user) => names.get(user.id)!),
      8,
    ),
    grantedBy: sortedUnique(listers.map(({ name }) => name)),
    newConflicts: some(preview.newConflicts),
    brokenTests: some(preview.brokenTests),
    totals: impact.totals,
    firstPage: impactPage(stored, new URLSearchParams()),
  };
}

export async function reviewPlan(before: Engine, plan: Plan, watch: Watch): Promise<Review> {
  return reviewOf(before, plan, await previewPlan(before, plan, watch));
}

/** Counts by each user's shared list, so that only a search has to look at every row. */
export function impactPage({ impact, names }: KeptImpact, query: URLSearchParams): Page<NamedRow> {
  const [effect, search] = [query.get("effect"), query.get("q")];
  const matches = matcherFor(search ?? "");
  const filtered = new Map<readonly AccessChange[], readonly AccessChange[]>();
  const users = impact.users.map(({ id, changes }) => {
    const ofEffect = effect
      ? getOrCreate(filtered, changes, () => changes.filter((change) => change.effect === effect))
      : changes;
    return {
      id,
      changes: search
        ? ofEffect.filter(({ type, operation }) => matches(`${id} ${names.get(id)} ${operation} ${type}`))
        : ofEffect,
    };
  });
  const sum = (some: Impact["users"]) => some.reduce((total, { changes }) => total + changes.length, 0);
  const total = sum(users);
  const { page, size } = pagingOf(query, total);
  const items: NamedRow[] = [];
  let toSkip = (page - 1) * size;
  for (const { id, changes } of users) {
    if (items.length === size) break;
    items.push(
      ...changes
        .slice(toSkip, toSkip + size - items.length)
        .map((change) => ({ ...change, user: id, name: names.get(id)! })),
    );
    toSkip = Math.max(0, toSkip - changes.length);
  }
  return { items, total, unfiltered: sum(impact.users), page, size };
}

export function* impactCells({ impact, names }: KeptImpact) {
  for (const { effect, user, type, operation, before, after } of rowsOf(impact))
    yield [effect, user, names.get(user), type, operation, before, after];
}
