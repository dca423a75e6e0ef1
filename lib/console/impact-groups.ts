import type { AccessChange } from "../analysis/impact/access-change";
import { countsAs } from "../analysis/impact/headline";
import type { Impact } from "../analysis/impact/impact";
import { permissionKey } from "../analysis/impact/scope";
import { getOrCreate, groupBy, mustGet } from "../base/collections";
import { placePage } from "../base/numbered-page";
import { matcherFor } from "../base/text/search";
import { compareText } from "../base/text/unicode";
import { forEachInSteps, sortInSteps, type Work } from "../base/work";
import { pageNumberIn, type TablePage } from "./paging";
import { some, type Some } from "./some";

export interface KeptImpact {
  impact: Impact;
  /** Of the users in it, by id. */
  names: Map<string, string>;
}

export type Grouping = "person" | "permission";

/** One difference, with the permissions of a person, or the people of a permission, that have it. */
export interface ImpactLine {
  change: AccessChange;
  subjects: Some<string>;
}

export interface ImpactGroup {
  title: string;
  /** A person's id, or how many people a permission's changes reach. */
  userId?: string;
  users?: number;
  lines: Some<ImpactLine>;
}

export type ImpactPage = TablePage<ImpactGroup> & { by: Grouping };

type Users = Impact["users"];

const MOST_LINES = 20;
const MOST_PERMISSIONS_NAMED = 40;
const MOST_PEOPLE_NAMED = 8;
/** Up to this many people are first shown one by one. */
const FEW_PEOPLE = 10;

const permissionInWords = ({ operation, type }: AccessChange) => `${operation} ${type}`;

/** Filters each shared list once, so that only a search has to look at every row. */
function* selectInSteps({ impact, names }: KeptImpact, list: string | null, search: string | null): Work<Users> {
  const matches = matcherFor(search ?? "");
  const isShown = (change: AccessChange) => (list ? countsAs(change, list) : !change.isMinor);
  const filtered = new Map<readonly AccessChange[], readonly AccessChange[]>();
  const users: Users = [];
  function select({ id, changes }: Users[number]): void {
    const shown = getOrCreate(filtered, changes, () => changes.filter(isShown));
    const found = search
      ? shown.filter((change) => matches(`${id} ${names.get(id)} ${permissionInWords(change)}`))
      : shown;
    if (found.length > 0) users.push({ id, changes: found });
  }
  yield* forEachInSteps(impact.users, select, 1);
  return users;
}

function groupOfPerson({ id, changes }: Users[number], names: KeptImpact["names"]): ImpactGroup {
  // A line names the type of the objects that it lists, so they must all have the same one.
  const typeOf = ({ type, objectsGained, objectsLost }: AccessChange) =>
    objectsGained || objectsLost ? type : undefined;
  const alike = groupBy(changes, (change) => JSON.stringify({ ...change, type: typeOf(change), operation: undefined }));
  const lines = [...alike.values()].flatMap((rows) =>
    rows.slice(0, 1).map((change) => ({ change, subjects: some(rows.map(permissionInWords), MOST_PERMISSIONS_NAMED) })),
  );
  return { title: mustGet(names, id), userId: id, lines: some(lines, MOST_LINES) };
}

interface PermissionTally {
  key: string;
  title: string;
  users: number;
  /** Equal rows are one object, so they meet here. */
  people: Map<AccessChange, Some<string>>;
}

function* tallyByPermissionInSteps(users: Users, names: KeptImpact["names"]): Work<PermissionTally[]> {
  const sharers = new Map<readonly AccessChange[], Some<string>>();
  const nobody = (): Some<string> => ({ first: [], total: 0 });
  function add(people: Some<string>, first: string[], total: number): void {
    people.first.push(...first.slice(0, MOST_PEOPLE_NAMED - people.first.length));
    people.total += total;
  }
  yield* forEachInSteps(
    users,
    ({ id, changes }) => add(getOrCreate(sharers, changes, nobody), [mustGet(names, id)], 1),
    1,
  );

  const tallies = new Map<string, PermissionTally>();
  function tally([changes, { first, total }]: [readonly AccessChange[], Some<string>]): void {
    const counted = new Set<PermissionTally>();
    for (const change of changes) {
      const key = permissionKey(change);
      const found = getOrCreate(tallies, key, () => ({
        key,
        title: permissionInWords(change),
        users: 0,
        people: new Map(),
      }));
      add(getOrCreate(found.people, change, nobody), first, total);
      counted.add(found);
    }
    for (const found of counted) found.users += total;
  }
  yield* forEachInSteps(sharers, tally, 1);
  return yield* sortInSteps(tallies.values(), (left, right) => compareText(left.key, right.key), 1);
}

function groupOfPermission({ title, users, people }: PermissionTally): ImpactGroup {
  const lines = Array.from(people, ([change, subjects]) => ({ change, subjects }));
  lines.sort((left, right) => right.subjects.total - left.subjects.total);
  return { title, users, lines: some(lines, MOST_LINES) };
}

/** The query may hold `by`, `effect`, `q` and the page. Folded rows are shown only for `effect=folded`. */
export function* pageImpactInSteps(kept: KeptImpact, query: URLSearchParams): Work<ImpactPage> {
  const { names } = kept;
  const list = query.get("effect");
  const search = query.get("q");
  const unfiltered = yield* selectInSteps(kept, list === "folded" ? list : null, null);
  const users = list || search ? yield* selectInSteps(kept, list, search) : unfiltered;
  const isByPerson = query.has("by") ? query.get("by") === "person" : unfiltered.length <= FEW_PEOPLE;

  function pageOfGroups<Item>(items: Item[], by: Grouping, groupOf: (item: Item) => ImpactGroup): ImpactPage {
    const { page, size, skip } = placePage(pageNumberIn(query), items.length);
    const groups = items.slice(skip, skip + size).map(groupOf);
    return { by, items: groups, total: items.length, unfiltered: unfiltered.length, page, size };
  }
  if (isByPerson) return pageOfGroups(users, "person", (user) => groupOfPerson(user, names));
  return pageOfGroups(yield* tallyByPermissionInSteps(users, names), "permission", groupOfPermission);
}
