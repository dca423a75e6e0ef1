import { z } from "zod";
import { readDirectoryEntries, readProblems } from "../../store/directory/activity";
import { defineOperation } from "../kit/operation";

const OUTCOMES = ["done", "refused", "misfit"] as const;

const ACTIVITY = z
  .object({
    at: z.date().describe("The last time, where it was repeated."),
    actor: z.string(),
    outcome: z.enum(OUTCOMES).describe("A misfit is a request that was carried out, with a value that did not fit."),
    request: z.string().describe("What was asked. For what was done, the action of its entry in the audit log."),
    message: z.string(),
    times: z.int(),
    status: z.int().optional().describe("Of a refusal."),
    sequence: z.int().optional().describe("Of its entry in the audit log."),
  })
  .meta({ id: "DirectoryActivity" });

export type DirectoryActivity = z.output<typeof ACTIVITY>;

/** The latest changes and the latest problems, newest first. Each has a limit of its own, so a sync hides no problem. */
export const listDirectoryActivity = defineOperation({
  permission: "directory.read",
  input: z.object({ problemsOnly: z.boolean().optional() }),
  output: z.object({ items: z.array(ACTIVITY) }),
  async work({ store: { db, searches } }, { problemsOnly }) {
    const items: DirectoryActivity[] = [];
    for (const { lastAt, actor, status, request, message, times } of await readProblems(db)) {
      const outcome = status === null ? "misfit" : "refused";
      items.push({ at: lastAt, actor, outcome, request, message, times, status: status ?? undefined });
    }
    for (const { at, actor, action, note, sequence } of problemsOnly ? [] : await readDirectoryEntries(searches))
      items.push({ at, actor, outcome: "done", request: action, message: note ?? "", times: 1, sequence });
    return { items: items.sort((left, right) => right.at.getTime() - left.at.getTime()) };
  },
});
