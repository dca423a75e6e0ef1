import { getOrCreate } from "../base/collections";
import { Refusal } from "../base/refusal";
import type { Watch } from "../jobs/slices";
import { replay, scenarioOf, type Replayed } from "../store/decision-records";
import { draftEngine, requireDraft } from "../store/drafts";
import type { Service } from "./service";

/** Requests that are alike in all that is shown, and would now be decided otherwise. */
export interface ReplayGroup {
  /** The newest of them. */
  id: string;
  user: string;
  operation: string;
  type: string;
  objectId: string;
  /** Why it would be denied. Absent where it would be allowed. */
  reason?: string;
  /** The live policy already decides it this way, so the draft is not the cause. */
  isAlreadySo: boolean;
  requests: number;
}

export interface ReplayResult {
  total: number;
  nowDenied: number;
  nowAllowed: number;
  groups: ReplayGroup[];
  /** Differing requests that are in no group shown. The export has them all. */
  unlisted: number;
}

const MOST_GROUPS = 2000;

export async function replayOnDraft({ store, decisions }: Service, draftId: string): Promise<AsyncIterable<Replayed>> {
  const draft = await requireDraft(store.db, draftId);
  await decisions.flush();
  await store.live.catchUp(store.db);
  return replay(store.db, await draftEngine(store, draft), draft.plan.renames);
}

export async function summarizeReplay(
  service: Service,
  draftId: string,
  { signal, onProgress }: Watch = {},
): Promise<ReplayResult> {
  const { db, live } = service.store;
  const replayed = await replayOnDraft(service, draftId);
  const expected = await db.decisionRecord.count();
  const groups = new Map<string, ReplayGroup>();
  const result = { total: 0, nowDenied: 0, nowAllowed: 0, unlisted: 0 };
  for await (const { record, reason, differs } of replayed) {
    if (signal?.aborted) throw new Refusal("unavailable", "It was cancelled.");
    result.total++;
    onProgress?.(Math.min(1, result.total / expected));
    if (!differs) continue;
    result[reason ? "nowDenied" : "nowAllowed"]++;
    const { request, circumstances } = scenarioOf(record);
    const { userId: user, operation, type, objectId } = record;
    const alike = {
      user,
      operation,
      type,
      objectId,
      reason,
      isAlreadySo: live.engine.allows(request, circumstances) === !reason,
    };
    const key = JSON.stringify(alike);
    if (groups.size >= MOST_GROUPS && !groups.has(key)) result.unlisted++;
    else getOrCreate(groups, key, () => ({ ...alike, id: String(record.id), requests: 0 })).requests++;
  }
  return { ...result, groups: [...groups.values()].sort((left, right) => right.requests - left.requests) };
}
