import { z } from "zod";
import { fillAttributes, mappedAttributes } from "../../scim/mapping";
import { findGroupsOfRoles } from "../../store/directory/groups";
import { readDirectorySettings } from "../../store/directory/settings";
import { findUserRecords, sentOf } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { inProcess, names } from "../schemas/basics";
import { findManagers, userNameOf } from "../scim/user-records";

export interface ManagedUser {
  userName: string;
  /** What the directory last said. An administrator may have decided otherwise. */
  isActive: boolean;
  /** The directory disabled them, and so may enable them. */
  mayBeEnabled: boolean;
  /** In words, each value that it sent and that does not fit. */
  misfits: string[];
}

export interface Managed {
  users: Map<string, ManagedUser>;
  roles: Set<string>;
  /** Those that the directory fills, of the users whom it provisioned. */
  attributes: string[];
}

/** Which of some users and static roles the directory manages, so that a screen can mark them. */
export const findManaged = defineOperation({
  permission: "policy.read",
  input: z.object({ users: names.default([]), roles: names.default([]) }),
  output: z.object({ managed: inProcess<Managed>() }),
  async work({ store: { db, live } }, { users, roles }) {
    const records = (await findUserRecords(db, { userIds: users })).filter(({ sent }) => sent !== null);
    const mapped =
      records.length > 0 ? mappedAttributes(live.engine.policy, (await readDirectorySettings(db)).mapping) : [];
    const { findManager } = await findManagers(db, mapped, records.map(sentOf));
    const managed: Managed = {
      users: new Map(),
      roles: new Set((await findGroupsOfRoles(db, roles)).keys()),
      attributes: mapped.map(({ attribute }) => attribute.name),
    };
    for (const record of records) {
      const sent = sentOf(record);
      managed.users.set(record.userId, {
        userName: userNameOf(record),
        isActive: sent.active !== false,
        mayBeEnabled: record.disabledIn !== null,
        misfits: fillAttributes({}, mapped, sent, findManager).misfits,
      });
    }
    return { managed };
  },
});
