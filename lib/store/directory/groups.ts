import { chunksOf } from "../../base/collections";
import type { JsonObject } from "../../base/json";
import { toStorable } from "../../base/text/unicode";
import { KEYS_A_QUERY, type Transaction } from "../database";
import type { DirectoryGroup as GroupRecord } from "../generated/client";
import { externalKeyOf, hasProvisionedUsers, nameKeyOf } from "./users";

export type { GroupRecord };

export async function findGroupRecord(db: Transaction, id: string): Promise<GroupRecord | undefined> {
  return (await db.directoryGroup.findUnique({ where: { id } })) ?? undefined;
}

export interface GroupKeys {
  ids?: string[];
  displayNames?: string[];
  externalIds?: string[];
}

/** Oldest first: those that have any of the keys, or with none given, all. Names match in any case. */
export function readGroupRecords(db: Transaction, keys?: GroupKeys): Promise<GroupRecord[]> {
  const { ids = [], displayNames = [], externalIds = [] } = keys ?? {};
  const OR = [
    { id: { in: ids.map(toStorable) } },
    { nameKey: { in: displayNames.map(nameKeyOf) } },
    { externalId: { in: externalIds.map(externalKeyOf) } },
  ];
  return db.directoryGroup.findMany({ where: keys && { OR }, orderBy: [{ createdAt: "asc" }, { id: "asc" }] });
}

/** By the name of the role, for those of these static roles that are groups. */
export async function findGroupsOfRoles(db: Transaction, names: Iterable<string>): Promise<Map<string, GroupRecord>> {
  const found = new Map<string, GroupRecord>();
  for (const chunk of chunksOf(names, KEYS_A_QUERY))
    for (const record of await db.directoryGroup.findMany({ where: { layer: "static", roleName: { in: chunk } } }))
      found.set(record.roleName, record);
  return found;
}

export const countGroups = (db: Transaction) => db.directoryGroup.count();

export async function readGroupRoleNames(db: Transaction): Promise<string[]> {
  return (await db.directoryGroup.findMany({ select: { roleName: true } })).map(({ roleName }) => roleName);
}

/** The same, or undefined if no directory has sent anything. */
export async function readGroupRolesIfConnected(db: Transaction): Promise<string[] | undefined> {
  const names = await readGroupRoleNames(db);
  return names.length > 0 || (await hasProvisionedUsers(db)) ? names : undefined;
}

export interface GroupMember {
  id: string;
  userId: string;
  name: string | null;
}

/** All of a group's members, or only those among some SCIM ids. The second costs the same in a group of any size. */
export function readGroupMembers(db: Transaction, roleName: string, among?: string[]): Promise<GroupMember[]> {
  if (among?.length === 0) return Promise.resolve([]);
  if (!among)
    return db.$queryRaw`
      SELECT record.id, record."userId", person.name
      FROM "Member" member
      JOIN "DirectoryUser" record ON record."userId" = member."userId"
      JOIN "User" person ON person.id = member."userId"
      WHERE member.layer = 'static' AND member."roleName" = ${roleName} AND member.position = 0
      ORDER BY member."userId"`;
  return db.$queryRaw`
    SELECT record.id, record."userId", (SELECT name FROM "User" WHERE id = record."userId") AS name
    FROM "DirectoryUser" record
    WHERE record.id = ANY(${among.map(toStorable)}) AND (
      SELECT true FROM "Member"
      WHERE layer = 'static' AND "roleName" = ${roleName} AND "userId" = record."userId" AND position = 0
    )`;
}

/** By the name of the role, how many members each group has. */
export async function countGroupMembers(db: Transaction, roleNames: string[]): Promise<Map<string, number>> {
  const where = { layer: "static", roleName: { in: roleNames }, position: 0 } as const;
  const counts = await db.member.groupBy({ by: "roleName", where, _count: true });
  return new Map(counts.map(({ roleName, _count }) => [roleName, _count]));
}

/** Creates the record, or replaces it. */
export function storeGroupRecord(
  transaction: Transaction,
  { id, roleName, sent }: Pick<GroupRecord, "id" | "roleName"> & { sent: JsonObject },
): Promise<GroupRecord> {
  const columns = {
    nameKey: nameKeyOf(String(sent.displayName)),
    externalId: typeof sent.externalId === "string" ? externalKeyOf(sent.externalId) : null,
    sent: JSON.stringify(sent),
    modifiedAt: new Date(),
  };
  return transaction.directoryGroup.upsert({
    where: { id },
    create: { id, layer: "static", roleName, ...columns, version: 1, createdAt: columns.modifiedAt },
    update: { ...columns, version: { increment: 1 } },
  });
}

export async function deleteGroupRecord(transaction: Transaction, id: string): Promise<void> {
  await transaction.directoryGroup.deleteMany({ where: { id } });
}
