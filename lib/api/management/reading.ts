import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { compareText } from "../../base/text/unicode";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { listOf, shape, TEXT, type Schema } from "../../policy/document/schemas";
import { parseInstant } from "../../rules/instant";
import { draftEngine, requireDraft } from "../../store/drafts";
import { engineAt, revisionAt } from "../../store/past";
import { decodeCursor, encodeCursor, firstAfter } from "../cursor";
import type { Call } from "./route";

export interface Viewed {
  engine: Engine;
  revision: number;
  at: number;
}

/** The policy that the query names. The live engine may change after the next await. */
export async function viewOf({ store, query }: Call): Promise<Viewed> {
  const { live, db } = store;
  await live.catchUp(db);
  const at = parseInstant(query.get("at") ?? "") ?? Date.now();
  if (query.has("draft")) {
    const draft = await requireDraft(db, query.get("draft")!);
    return { revision: live.revision, engine: await draftEngine(store, draft), at };
  }
  if (!query.has("revision") && !query.has("at")) return { engine: live.engine, revision: live.revision, at };
  const revision = query.has("revision") ? Number(query.get("revision")) : await revisionAt(db, at);
  return { engine: await engineAt(store, revision), revision, at };
}

export function found<Thing>(thing: Thing | undefined | null, noun: string, name: string | undefined): Thing {
  if (thing === undefined || thing === null)
    throw new Refusal("not_found", `There is no ${noun} ${quote(name ?? "")}.`);
  return thing;
}

export const userOf = ({ directory }: Engine, id: string | undefined): UserEntry =>
  found(directory.findUser(id ?? ""), "user", id);

export const pageOf = (items: Schema) =>
  shape({ items: listOf(items), nextCursor: { ...TEXT, description: "Absent on the last page." } }, ["items"]);

export function pageRequest(query: URLSearchParams): { limit: number; after?: string } {
  const cursor = query.get("cursor");
  return { limit: Number(query.get("limit") ?? 100), after: cursor ? decodeCursor(cursor, "cursor")[0] : undefined };
}

/** Takes one more item than the limit, if there is one, as the sign of a next page. */
export function pageFrom<Item>(
  fetched: readonly Item[],
  limit: number,
  keyOf: (item: Item) => string,
  write: (item: Item) => unknown,
) {
  return {
    items: fetched.slice(0, limit).map(write),
    nextCursor: fetched.length > limit ? encodeCursor([keyOf(fetched[limit - 1]!)]) : undefined,
  };
}

/** Pages through a list that is sorted by key. */
export function pageOfSorted<Item>(
  query: URLSearchParams,
  items: readonly Item[],
  keyOf: (item: Item) => string,
  write: (item: Item) => unknown = (item) => item,
) {
  const { limit, after } = pageRequest(query);
  const start = firstAfter(items, keyOf, after);
  return pageFrom(items.slice(start, start + limit + 1), limit, keyOf, write);
}

export function pageOfUnsorted<Item>(
  query: URLSearchParams,
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
  write?: (item: Item) => unknown,
) {
  return pageOfSorted(
    query,
    [...items].sort((left, right) => compareText(keyOf(left), keyOf(right))),
    keyOf,
    write,
  );
}
