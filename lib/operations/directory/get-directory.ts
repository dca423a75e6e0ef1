import { z } from "zod";
import { DEFAULT_SOURCES, mayBeFilled, sourceOf } from "../../scim/mapping";
import { countGroups } from "../../store/directory/groups";
import { ID_SOURCES, readDirectorySettings } from "../../store/directory/settings";
import { countProvisionedUsers, readEnabledLeavers } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { names } from "../schemas/basics";

export const ID_FROM = z.enum(ID_SOURCES).describe("The SCIM attribute that gives a new user's policy id.");

const DIRECTORY = z
  .object({
    idFrom: ID_FROM,
    mapping: z
      .record(z.string(), z.string().nullable())
      .describe("For each static user attribute, the SCIM path that fills it, or null."),
    undeclared: names.describe("The attributes that would be filled if they were declared."),
    provisionedUsers: z.int().describe("Those whom the directory has written to."),
    groups: z.int(),
    enabledLeavers: names.describe("The users whom the directory has deactivated, and who are enabled all the same."),
  })
  .meta({ id: "Directory" });

export type Directory = z.output<typeof DIRECTORY>;

export const getDirectory = defineOperation({
  permission: "directory.read",
  input: z.object({}),
  output: DIRECTORY,
  async work({ store: { db, live } }) {
    await live.catchUp(db);
    const { idFrom, mapping } = await readDirectorySettings(db);
    const declared = [...live.engine.policy.attribute.values()].filter(({ scope }) => scope === "user");
    const filled = declared.filter(mayBeFilled).map(({ name }) => name);
    return {
      idFrom,
      mapping: Object.fromEntries(filled.sort().map((name) => [name, sourceOf(mapping, name) ?? null])),
      undeclared: Object.keys(DEFAULT_SOURCES).filter((name) => !declared.some((other) => other.name === name)),
      provisionedUsers: await countProvisionedUsers(db),
      groups: await countGroups(db),
      enabledLeavers: await readEnabledLeavers(db),
    };
  },
});
