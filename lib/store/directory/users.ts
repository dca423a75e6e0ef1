import { randomUUID } from "node:crypto";
import { chunksOf } from "../../base/collections";
import type { JsonObject } from "../../base/json";
import { quoteFew } from "../../base/text/phrases";
import { nfc, toStorable } from "../../base/text/unicode";
import { scimIdFrom } from "../../scim/ids";
import { foldCase, partOf } from "../../scim/match";
import { KEYS_A_QUERY, type Database, type Transaction } from "../database";
import type { DirectoryUser as UserRecord, Prisma } from "../generated/client";
import { actUrgently, appendToLog, type Actor } from "../log";
import { insertRows } from "../tables/bulk";

export type { UserRecord };

const IN_ORDER = [{ createdAt: "asc" }, { id: "asc" }] as const;

export const newScimId = () => scimIdFrom(randomUUID());

export const sentOf = ({ sent }: { sent: string | null }): JsonObject => JSON.parse(sent ?? "{}");

export const nameKeyOf = (name: string) => foldCase(toStorable(name));
export const externalKeyOf = (externalId: string) => nfc(toStorable(externalId));

export async function findUserRecord(db: Transaction, id: string): Promise<UserRecord | undefined> {
  return (await db.directoryUser.findUnique({ where: { id } })) ?? undefined;
}

/** Each of these has an index. */
export interface UserKeys {
  ids?: string[];
  userIds?: string[];
  userNames?: string[];
  externalIds?: string[];
  emails?: string[];
}

/** Those that have any of the keys. Names and addresses match in any case. */
export function findUserRecords(db: Transaction, keys: UserKeys): Promise<UserRecord[]> {
  const { ids = [], userIds = [], userNames = [], externalIds = [], emails = [] } = keys;
  const OR = [
    ...(ids.length > 0 ? [{ id: { in: ids.map(toStorable) } }] : []),
    ...(userIds.length > 0 ? [{ userId: { in: userIds } }] : []),
    ...(userNames.length > 0 ? [{ nameKey: { in: userNames.map(nameKeyOf) } }] : []),
    ...(externalIds.length > 0 ? [{ externalId: { in: externalIds.map(externalKeyOf) } }] : []),
    ...(emails.length > 0 ? [{ emailKeys: { hasSome: emails.map(nameKeyOf) } }] : []),
  ];
  if (OR.length === 0) return Promise.resolve([]);
  // Sorted here: asked for the order, the planner may walk that index instead.
  const inOrder = (left: UserRecord, right: UserRecord) =>
    left.createdAt.getTime() - right.createdAt.getTime() || (left.id < right.id ? -1 : 1);
  return db.directoryUser.findMany({ where: { OR } }).then((records) => records.sort(inOrder));
}

/** By SCIM id, the policy id of each of these users who exists. */
export async function readPolicyIds(db: Transaction, ids: Iterable<string>): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const chunk of chunksOf(ids, KEYS_A_QUERY)) {
    const where = { id: { in: chunk.map(toStorable) } };
    for (const { id, userId } of await db.directoryUser.findMany({ where, select: { id: true, userId: true } }))
      found.set(id, userId);
  }
  return found;
}

export const countUserRecords = (db: Transaction) => db.directoryUser.count();

export function readUserRecords(db: Transaction, range: { skip: number; take: number }): Promise<UserRecord[]> {
  return db.directoryUser.findMany({ orderBy: [...IN_ORDER], ...range });
}

const RECORDS_A_PAGE = 500;

export async function* readAllUserRecords(db: Transaction): AsyncIterable<UserRecord[]> {
  for (let last = { createdAt: new Date(0), id: "" }; ;) {
    const records = await db.$queryRaw<UserRecord[]>`
      SELECT * FROM "DirectoryUser" WHERE ("createdAt", id) > (${last.createdAt}::timestamp, ${last.id})
      ORDER BY "createdAt", id LIMIT ${RECORDS_A_PAGE}`;
    yield records;
    if (records.length < RECORDS_A_PAGE) return;
    last = records.at(-1) ?? last;
  }
}

const PROVISIONED = { sent: { not: null } };

/** A user is provisioned once the directory has written to them. */
export const countProvisionedUsers = (db: Transaction) => db.directoryUser.count({ where: PROVISIONED });

export async function hasProvisionedUsers(db: Transaction): Promise<boolean> {
  return (await db.directoryUser.findFirst({ where: PROVISIONED, select: { id: true } })) !== null;
}

async function findAmong(db: Transaction, userIds: Iterable<string>, condition: Prisma.DirectoryUserWhereInput) {
  const found = new Set<string>();
  for (const chunk of chunksOf(userIds, KEYS_A_QUERY)) {
    const where = { ...condition, userId: { in: chunk } };
    for (const { userId } of await db.directoryUser.findMany({ where, select: { userId: true } })) found.add(userId);
  }
  return found;
}

/** Those of these policy ids that are provisioned. */
export const findProvisioned = (db: Transaction, userIds: Iterable<string>) => findAmong(db, userIds, PROVISIONED);

/** Those of these policy ids whom the directory last called inactive. */
export const findDeactivated = (db: Transaction, userIds: string[]) => findAmong(db, userIds, { deactivated: true });

/** Those whom the directory has deactivated, and whom someone has enabled all the same. */
export async function readEnabledLeavers(db: Transaction): Promise<string[]> {
  const where = { deactivated: true, user: { disabled: false } };
  const records = await db.directoryUser.findMany({ where, select: { userId: true }, orderBy: { userId: "asc" } });
  return records.map(({ userId }) => userId);
}

/** No address is longer, and an index takes nothing much longer. */
export const LONGEST_EMAIL = 320;

function columnsOf(userId: string, sent: JsonObject) {
  const { userName, externalId, emails } = sent;
  const addresses = [emails].flat(1).map((email) => partOf(email, "value"));
  return {
    nameKey: nameKeyOf(typeof userName === "string" ? userName : userId),
    externalId: typeof externalId === "string" ? externalKeyOf(externalId) : null,
    emailKeys: addresses.flatMap((text) =>
      typeof text === "string" && text.length <= LONGEST_EMAIL ? nameKeyOf(text) : [],
    ),
    sent: JSON.stringify(sent),
    deactivated: sent.active === false,
    modifiedAt: new Date(),
  };
}

interface Written extends Pick<UserRecord, "id" | "userId" | "disabledIn"> {
  sent: JsonObject;
}

/** Gives the records in the same order. */
export async function insertUserRecords(transaction: Transaction, written: Written[]): Promise<UserRecord[]> {
  const records = written.map(({ sent, ...record }) => {
    const columns = columnsOf(record.userId, sent);
    return { ...record, ...columns, version: 1, createdAt: columns.modifiedAt };
  });
  await insertRows(transaction, "DirectoryUser", records);
  return records;
}

export function updateUserRecord(transaction: Transaction, { id, userId, sent, disabledIn }: Written) {
  const data = { ...columnsOf(userId, sent), disabledIn, version: { increment: 1 } };
  return transaction.directoryUser.update({ where: { id }, data });
}

/** An administrator disables those whom the directory has disabled already. The directory can then no longer enable them. */
export async function keepDisabled(db: Database, actor: Actor, userIds: string[]): Promise<boolean> {
  let hasKeptAny = false;
  for (const chunk of chunksOf(userIds, KEYS_A_QUERY)) {
    const where = { userId: { in: chunk }, disabledIn: { not: null } };
    if ((await db.directoryUser.count({ where })) === 0) continue;
    hasKeptAny = true;
    await actUrgently(db, actor, async (transaction) => {
      const data = { disabledIn: null, version: { increment: 1 } };
      const kept = await transaction.directoryUser.updateManyAndReturn({ where, data, select: { userId: true } });
      const names = kept.map(({ userId }) => userId);
      const note = `The directory can no longer enable ${quoteFew(names, 20)}.`;
      if (kept.length > 0) await appendToLog(transaction, { actor, action: "user.keepDisabled", note });
    });
  }
  return hasKeptAny;
}
