import { quote } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import { alreadyTaken } from "../../scim/errors";
import { displayNameOf } from "../../scim/group-change";
import { representGroup, type Represented } from "../../scim/representation";
import type { Database } from "../../store/database";
import { openDirectory } from "../../store/directory/enrolment";
import { findGroupRecord, readGroupMembers, readGroupRecords, type GroupRecord } from "../../store/directory/groups";
import { sentOf } from "../../store/directory/users";
import type { Store } from "../../store/store";
import { found } from "../kit/look-up";

export async function requireGroupRecord({ db }: Store, id: string): Promise<GroupRecord> {
  return found(await findGroupRecord(db, id), "group with the id", id);
}

/** With all its members, or with only those among some ids. */
export async function openGroup(store: Store, baseUrl: string, record: GroupRecord, among?: string[]) {
  // An administrator may have added someone who has no SCIM id yet.
  if (!among) await openDirectory(store);
  const members = await readGroupMembers(store.db, record.roleName, among);
  const references = members.map(({ id, userId, name }) => ({ id, display: name ?? userId }));
  const represented: Represented = representGroup(baseUrl, record, sentOf(record), references);
  return { ...represented, members };
}

/** A group keeps its name also where an administrator has given its role another. */
export async function requireFreeGroupName(db: Database, displayName: string): Promise<void> {
  const namesakes = await readGroupRecords(db, { displayNames: [displayName] });
  if (namesakes.some((other) => nfc(displayNameOf(sentOf(other))) === nfc(displayName)))
    throw alreadyTaken(`displayName is taken: there is a group ${quote(displayName)} already.`);
}
