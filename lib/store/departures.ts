import type { Departures } from "../analysis/lint/left-ids";
import { chunksOf, groupBy, mustGet } from "../base/collections";
import { own, sameData } from "../base/json";
import { joinKey, keyOf, keyPartsOf, type Policy, type Role, type User } from "../policy/model";
import { findHolders, findNameUses, textsIn, type NameHolder } from "../policy/renames/name-uses";
import { cancelledPairs } from "../policy/steps/later-changes";
import { idOfValue, referencesOfRule } from "../policy/steps/references";
import type { Transaction } from "./database";
import { undoneBy } from "./later-revisions";
import { readRenamesOf } from "./logged-renames";

const KEYS_A_QUERY = 500;

/** By id, the last revision that deleted a user. A rename is no deletion, and nor is one that was undone. */
async function readDeletions(db: Transaction, upTo: number): Promise<Map<string, number>> {
  const entries = await db.logEntry.findMany({
    where: {
      revision: { lte: upTo },
      OR: [{ action: "policy.undo" }, { changes: { some: { kind: "user", after: null } } }],
    },
    orderBy: { revision: "asc" },
  });
  const revisions = entries.map((entry) => ({ revision: entry.revision ?? 0, undoes: undoneBy(entry) }));
  const cancelled = cancelledPairs(revisions);
  const deletedIn = new Map<string, number>();
  for (const entry of entries) {
    const revision = entry.revision ?? 0;
    // Undoing a creation deletes someone, whom a later user must not be taken for.
    if (cancelled.get(revision) === revision) continue;
    const renamed = (await readRenamesOf(db, entry)).filter(({ kind }) => kind === "user").map(({ from }) => from);
    const where = { sequence: entry.sequence, kind: "user", after: null };
    for (const { key } of await db.logChange.findMany({ where, select: { key: true } }))
      for (const id of key) if (!renamed.includes(id)) deletedIn.set(id, revision);
  }
  return deletedIn;
}

function heldIt({ name, attribute }: NameHolder, json: string | null): boolean {
  if (json === null) return false;
  const entity: Partial<Role & User> = JSON.parse(json);
  if (attribute !== undefined) return textsIn(own(entity.attributes, attribute)).includes(name);
  return referencesOfRule(entity.rule).includes(idOfValue(name));
}

const idOfHolder = ({ kind, entity, attribute = "", name }: NameHolder) =>
  joinKey(kind, keyOf(kind, entity), attribute, name);

/** Those of the holders that were given their id after its deletion. One that was only renamed since is not among them. */
async function findLaterHolders(db: Transaction, holders: NameHolder[], deletedIn: Map<string, number>, upTo: number) {
  const later = new Set<string>();
  for (const chunk of chunksOf(holders, KEYS_A_QUERY)) {
    const OR = chunk.map(({ kind, entity }) => ({ kind, key: { equals: keyPartsOf(kind, entity) } }));
    const entry = { revision: { lte: upTo }, NOT: { action: { endsWith: ".rename" } }, renames: null };
    const rows = await db.logChange.findMany({
      where: { OR, entry },
      include: { entry: { select: { revision: true } } },
    });
    const byEntity = groupBy(rows, ({ kind, key }) => joinKey(kind, ...key));
    for (const holder of chunk) {
      const isGiving = ({ entry, before, after }: (typeof rows)[number]) =>
        (entry.revision ?? 0) > mustGet(deletedIn, holder.name) && !heldIt(holder, before) && heldIt(holder, after);
      if (byEntity.get(joinKey(holder.kind, keyOf(holder.kind, holder.entity)))?.some(isGiving))
        later.add(idOfHolder(holder));
    }
  }
  return later;
}

/** A whole document that puts a user back just as they were restores them, as an undo would. */
async function findRestored(db: Transaction, ids: string[], upTo: number): Promise<string[]> {
  const restored: string[] = [];
  for (const chunk of chunksOf(ids, KEYS_A_QUERY)) {
    const rows = await db.logChange.findMany({
      where: {
        kind: "user",
        key: { hasSome: chunk },
        OR: [{ before: null }, { after: null }],
        entry: { revision: { lte: upTo } },
      },
      include: { entry: { select: { action: true } } },
      orderBy: { sequence: "desc" },
    });
    for (const [id, [creation, deletion]] of groupBy(rows, ({ key }) => joinKey(...key))) {
      if (creation?.entry.action !== "policy.replace" || !creation.after || !deletion?.before) continue;
      if (sameData(JSON.parse(creation.after), JSON.parse(deletion.before))) restored.push(id);
    }
  }
  return restored;
}

/** For a policy as it is at a revision. */
export async function readDepartures(db: Transaction, policy: Policy, revision: number): Promise<Departures> {
  const uses = findNameUses(policy, "user.id");
  const holdsIds = uses.attributes.length + uses.literals.length > 0;
  const deletedIn = holdsIds ? await readDeletions(db, revision) : new Map<string, number>();
  const taken = new Set([...deletedIn.keys()].filter((id) => policy.user.has(id)));
  const byId = taken.size > 0 ? findHolders(policy, uses, (id) => taken.has(id)) : new Map<string, NameHolder[]>();
  for (const id of await findRestored(db, [...byId.keys()], revision)) {
    deletedIn.delete(id);
    byId.delete(id);
  }
  const holders = [...byId.values()].flat();
  const later = await findLaterHolders(db, holders, deletedIn, revision);
  return { deletedIn, isMeantForSuccessor: (holder) => later.has(idOfHolder(holder)) };
}

/** For each of these ids that has been given up after a revision, by a deletion or a rename, the last revision that did so. */
export async function readGivenUpIds(db: Transaction, ids: string[], after: number): Promise<Map<string, number>> {
  const rows = await db.logChange.findMany({
    where: { entry: { revision: { gt: after } }, kind: "user", after: null, key: { hasSome: ids } },
    select: { key: true, entry: { select: { revision: true } } },
    orderBy: { sequence: "asc" },
  });
  return new Map(rows.map(({ key, entry }) => [joinKey(...key), entry.revision ?? 0]));
}

/** The rules and values that hold a user's id and were meant for an earlier user who had it. */
export async function readInheritedHolders(
  db: Transaction,
  policy: Policy,
  revision: number,
  id: string,
): Promise<NameHolder[]> {
  const { deletedIn, isMeantForSuccessor } = await readDepartures(db, policy, revision);
  if (!deletedIn.has(id)) return [];
  const holders = findHolders(policy, findNameUses(policy, "user.id"), (name) => name === id);
  return holders.get(id)?.filter((holder) => !isMeantForSuccessor(holder)) ?? [];
}
