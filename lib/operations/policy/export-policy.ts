import { z } from "zod";
import { withoutPeople } from "../../policy/document/people";
import { readGroupRoleNames } from "../../store/directory/groups";
import type { Draft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import { openView, READ_AT, VIEW_INPUT } from "./open-view";

/** The whole policy's entity tag. In a draft it also moves with each edit. */
export function policyTagOf({ revision, draft }: { revision: number; draft?: Draft }): string {
  return draft ? `${revision}.${draft.version}` : String(revision);
}

export const exportPolicy = defineOperation({
  permission: "policy.read",
  input: z.object({
    format: z.enum(["json", "yaml"]).describe("The default follows the Accept header, else JSON."),
    withoutPeople: z.boolean().optional().describe("Gives the model alone, for keeping in git."),
    ...VIEW_INPUT,
  }),
  output: z.object({
    ...READ_AT,
    etag: inProcess<string>(),
    mediaType: z.string(),
    bytes: inProcess<Uint8Array<ArrayBuffer>>(),
  }),
  async work(context, { format, withoutPeople: isModelAlone, ...choice }) {
    const groupRoles = isModelAlone ? await readGroupRoleNames(context.store.db) : undefined;
    const view = await openView(context, choice);
    const { policy } = view.engine;
    const bytes = await context.documents.print(groupRoles ? withoutPeople(policy, groupRoles) : policy, format);
    return { revision: view.revision, etag: policyTagOf(view), mediaType: `application/${format}`, bytes };
  },
});
