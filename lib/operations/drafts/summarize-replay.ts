import { z } from "zod";
import { getOrCreate } from "../../base/collections";
import { cancellation } from "../../jobs/slices";
import { countDecisions, scenarioOf } from "../../store/decision-records";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { reason } from "../schemas/trace";
import { replayDecisions } from "./replay-decisions";

const REPLAY_GROUP = z
  .object({
    id: z.string().describe("That of the newest of them."),
    user: z.string(),
    operation: z.string(),
    type: z.string(),
    objectId: z.string(),
    reason: reason.optional().describe("Why it would be denied. Absent where it would be allowed."),
    isAlreadySo: z.boolean().describe("The live policy already decides it this way, so the draft is not the cause."),
    requests: z.int(),
  })
  .meta({ id: "ReplayGroup", description: "Requests that are alike, and would now be decided otherwise." });

const REPLAY = z
  .object({
    total: z.int(),
    nowDenied: z.int(),
    nowAllowed: z.int(),
    unlisted: z.int().describe("Differing requests that are in no group shown."),
    groups: z.array(REPLAY_GROUP),
  })
  .meta({ id: "Replay" });

export type ReplayGroup = z.output<typeof REPLAY_GROUP>;
export type ReplayResult = z.output<typeof REPLAY>;

const MOST_GROUPS = 2000;

/** Which of the logged requests a draft would decide otherwise. */
export const summarizeReplay = defineOperation({
  permission: "decisions.read",
  input: z.object({ id: text }),
  output: REPLAY,
  async work(context, { id }): Promise<ReplayResult> {
    const { store, watch } = context;
    const { replayed } = await replayDecisions(context, { id });
    const expected = await countDecisions(store.searches, {});
    const groups = new Map<string, ReplayGroup>();
    const counts = { total: 0, nowDenied: 0, nowAllowed: 0, unlisted: 0 };
    for await (const { record, reason, differs } of replayed) {
      if (watch?.signal?.aborted) throw cancellation();
      counts.total++;
      watch?.onProgress?.(Math.min(1, counts.total / expected));
      if (!differs) continue;
      if (reason) counts.nowDenied++;
      else counts.nowAllowed++;

      const { request, circumstances } = scenarioOf(record);
      const isAlreadySo = store.live.engine.allows(request, circumstances) === !reason;
      const { userId: user, operation, type, objectId } = record;
      const alike = { user, operation, type, objectId, reason, isAlreadySo };
      const key = JSON.stringify(alike);
      if (groups.size >= MOST_GROUPS && !groups.has(key)) counts.unlisted++;
      else getOrCreate(groups, key, () => ({ ...alike, id: String(record.id), requests: 0 })).requests++;
    }
    return { ...counts, groups: [...groups.values()].sort((left, right) => right.requests - left.requests) };
  },
});
