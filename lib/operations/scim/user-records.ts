// Joins the directory's records with the policy's users.
import { own, type JsonObject } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { nfc } from "../../base/text/unicode";
import {
  extensionsIn,
  managersNamedIn,
  mappedAttributes,
  type FindManager,
  type MappedAttribute,
} from "../../scim/mapping";
import { nameTaken } from "../../scim/new-user";
import { representUser, type Represented } from "../../scim/representation";
import { userResourceWith } from "../../scim/schemas";
import { UserResource } from "../../scim/user-resource";
import type { Transaction } from "../../store/database";
import { OVERTAKEN } from "../../store/directory/commit";
import { findGroupsOfRoles } from "../../store/directory/groups";
import type { DirectorySettings } from "../../store/directory/settings";
import {
  externalKeyOf,
  findUserRecord,
  findUserRecords,
  nameKeyOf,
  sentOf,
  type UserRecord,
} from "../../store/directory/users";
import type { Store } from "../../store/store";
import { found } from "../kit/look-up";

/** With the extensions that the mapping names, and those that a user has been sent with. */
export const definitionFor = ({ mapping }: DirectorySettings, sent: JsonObject = {}) =>
  userResourceWith([...extensionsIn(mapping), ...Object.keys(sent)]);

export const userNameOf = (record: UserRecord) => String(sentOf(record).userName ?? record.userId);

/** The policy is then no older than the record, so a write that finds the record unchanged was worked out rightly. */
export async function requireUserRecord({ db, live }: Store, id: string): Promise<UserRecord> {
  const record = found(await findUserRecord(db, id), "user with the id", id);
  await live.catchUp(db);
  return record;
}

export interface OpenedUser extends Represented {
  record: UserRecord;
  view: UserResource;
}

/** Leaves out anyone who has been deleted or renamed since their record was read. */
export async function openUsers(
  { db, live }: Store,
  { mapping }: DirectorySettings,
  baseUrl: string,
  records: UserRecord[],
): Promise<OpenedUser[]> {
  const { policy, directory } = live.engine;
  const mapped = mappedAttributes(policy, mapping);
  const people = records.flatMap((record) => {
    const entry = directory.users.get(record.userId);
    const roles = entry?.memberships.filter(({ layer }) => layer === "static").map(({ role }) => role);
    return entry && roles ? { record, user: entry.user, roles: roles.sort() } : [];
  });
  const groups = await findGroupsOfRoles(db, new Set(people.flatMap(({ roles }) => roles)));
  const managerAttributes = mapped.filter(({ isManager }) => isManager).map(({ attribute }) => attribute.name);
  const managerIds = people.flatMap(({ user }) =>
    managerAttributes.flatMap((name) => own(user.attributes, name) ?? []),
  );
  const managers = await findUserRecords(db, { userIds: [...new Set(managerIds.map(String))] });
  const scimIds = new Map(managers.map(({ userId, id }) => [userId, id]));

  return people.map(({ record, user, roles }) => {
    const view = new UserResource(user, sentOf(record), mapped, (userId) => scimIds.get(userId));
    const references = roles
      .flatMap((role) => groups.get(role) ?? [])
      .map((group) => ({ id: group.id, display: String(sentOf(group).displayName) }));
    return { record, view, ...representUser(baseUrl, record, view.attributes, references) };
  });
}

export async function openUser(store: Store, settings: DirectorySettings, baseUrl: string, id: string) {
  const open = async () => (await openUsers(store, settings, baseUrl, [await requireUserRecord(store, id)]))[0];
  // They may have been renamed between the reading of their record and that of the policy.
  const opened = (await open()) ?? (await open());
  if (!opened) throw new Refusal("unavailable", "This user is being changed. Send the request again.");
  return opened;
}

const onlyOne = <Item>(items: Item[]) => (items.length === 1 ? items[0] : undefined);

/** A manager is named by their SCIM id. Okta passes on what its profile holds, so a userName or an externalId will do too. */
export async function findManagers(
  db: Transaction,
  mapped: readonly MappedAttribute[],
  resources: JsonObject[],
): Promise<{ findManager: FindManager; managers: UserRecord[] }> {
  const references = [...new Set(managersNamedIn(mapped, resources))];
  const managers = await findUserRecords(db, { ids: references, userNames: references, externalIds: references });
  function findManager(reference: string): string | undefined {
    const named = managers.filter(({ nameKey }) => nameKey === nameKeyOf(reference));
    const manager =
      managers.find(({ id }) => id === reference) ??
      named.find((record) => nfc(userNameOf(record)) === nfc(reference)) ??
      onlyOne(named) ??
      onlyOne(managers.filter(({ externalId }) => externalId === externalKeyOf(reference)));
    return manager?.userId;
  }
  return { findManager, managers };
}

/** For a plan: a manager who has been renamed or deleted meanwhile must be looked up again. */
export function requireStillThere(users: { has(id: string): boolean }, records: readonly { userId: string }[]): void {
  if (!records.every(({ userId }) => users.has(userId))) throw OVERTAKEN;
}

/** Stored ids that differ only in case stay as they are, so a user may keep a name that a new one could not take. */
export async function requireFreeUserName(db: Transaction, userName: string, ownRecord: UserRecord): Promise<void> {
  const keepsKey = ownRecord.nameKey === nameKeyOf(userName);
  if (userNameOf(ownRecord) === userName) return;
  const others = (await findUserRecords(db, { userNames: [userName] })).filter(({ id }) => id !== ownRecord.id);
  const holder = others.find((other) => !keepsKey || nfc(userNameOf(other)) === nfc(userName));
  if (holder) throw nameTaken(userNameOf(holder));
}
