import { z } from "zod";
import { isEmptyRecord } from "../../base/json";
import { GROUP_PREFIX } from "../../policy/document/people";
import { rolesOf } from "../../policy/model";
import { countGroupMembers, readGroupRecords } from "../../store/directory/groups";
import { sentOf } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { names } from "../schemas/basics";

const GROUP = z
  .object({
    role: z.string(),
    id: z.string().optional().describe("Its SCIM id. Absent for a role named group/… that is not the directory's."),
    displayName: z.string(),
    members: z.int(),
    inherits: names,
    grantsItself: z.boolean().describe("The role lists permissions of its own."),
  })
  .meta({ id: "DirectoryGroup" });

export type DirectoryGroup = z.output<typeof GROUP>;

/** The directory's groups, and the roles that stand in the way of one by their name. */
export const listDirectoryGroups = defineOperation({
  permission: "directory.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(GROUP),
  async work({ store: { db, searches, live } }, paging) {
    await live.catchUp(db);
    const records = new Map((await readGroupRecords(db)).map((record) => [record.roleName, record]));
    const roles = rolesOf(live.engine.policy, "static").filter(
      ({ name }) => records.has(name) || name.startsWith(GROUP_PREFIX),
    );
    const counts = await countGroupMembers(
      searches,
      roles.map(({ name }) => name),
    );
    const groups = roles.map(({ name, inherits, permissions }): DirectoryGroup => {
      const record = records.get(name);
      const displayName = record ? String(sentOf(record).displayName) : name.slice(GROUP_PREFIX.length);
      return {
        role: name,
        id: record?.id,
        displayName,
        members: counts.get(name) ?? 0,
        inherits,
        grantsItself: !isEmptyRecord(permissions),
      };
    });
    return pageOfUnsorted(paging, groups, ({ role }) => role);
  },
});
