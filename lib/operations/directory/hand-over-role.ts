import { randomUUID } from "node:crypto";
import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { GROUP_PREFIX } from "../../policy/document/people";
import { findRole } from "../../policy/model";
import type { Transaction } from "../../store/database";
import { commitForDirectory } from "../../store/directory/commit";
import { findGroupsOfRoles, storeGroupRecord } from "../../store/directory/groups";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { requireFreeGroupName } from "../scim/group-records";

/** Makes a role a group of the directory, which could never take one by itself. A role from a document needs this. */
export const handOverRole = defineOperation({
  permission: "policy.write",
  input: z.object({ role: text }),
  output: IDENTIFIED,
  async work({ store, actor }, { role }) {
    const existing = async (db: Transaction) => (await findGroupsOfRoles(db, [role])).get(role);
    const displayName = role.slice(GROUP_PREFIX.length);
    let id: string = randomUUID();
    await commitForDirectory(store, actor, async () => {
      const record = await existing(store.db);
      id = record?.id ?? id;
      if (record) return undefined;
      await requireFreeGroupName(store.db, displayName);
      return {
        action: "directory.handOver",
        note: `The name and the members of ${quote(role)} now belong to the directory.`,
        plan(policy) {
          found(findRole(policy, "static", role), "static role", role);
          if (!role.startsWith(GROUP_PREFIX) || displayName.trim() === "")
            throw new Refusal("invalid", `Only a role named ${GROUP_PREFIX}NAME can be a group. Rename it first.`);
          return { changes: [] };
        },
        isCurrent: async (transaction) => (await existing(transaction)) === undefined,
        record: (transaction) => storeGroupRecord(transaction, { id, roleName: role, sent: { displayName } }),
      };
    });
    return { id };
  },
});
