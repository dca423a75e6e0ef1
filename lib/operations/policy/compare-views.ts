import { z } from "zod";
import { previewInSteps, type Preview } from "../../analysis/impact/preview";
import { joinFew, quote } from "../../base/text/phrases";
import { Engine } from "../../engine/engine";
import { withinHeapInSteps } from "../../jobs/heap";
import { inSlices } from "../../jobs/slices";
import { diffPoliciesInSteps, type Change, type Plan } from "../../policy/changes";
import { withDepartureNotices } from "../../policy/renames/left-behind";
import { traceNames } from "../../policy/steps/names-between";
import { parseInstant } from "../../rules/instant";
import type { Database } from "../../store/database";
import { readRevisions } from "../../store/later-revisions";
import { defineOperation } from "../kit/operation";
import { inProcess, instant } from "../schemas/basics";
import type { OpenedView } from "./open-view";

/** The two policies alone cannot tell a rename from a replacement, nor a user from a successor. The log can. */
async function planBetween(db: Database, earlier: OpenedView, later: OpenedView, changes: Change[]): Promise<Plan> {
  if (earlier.draft || later.draft) return { changes };
  const { renames, deletedUsers } = traceNames(await readRevisions(db, earlier.revision, later.revision));
  const reused = [...deletedUsers].filter((id) => [earlier, later].every(({ engine }) => engine.policy.user.has(id)));
  if (reused.length === 0) return { changes, renames };
  const notice = `Between the two, a user was deleted and another was given their id: ${joinFew(reused.map(quote), 8)}. The rows compare each pair as if they were one person, though the first lost all their access and the second gained all theirs.`;
  return { changes, renames, notices: [notice] };
}

/** Who gains and loses what between two views. Whoever has opened both may compare them. */
export const compareViews = defineOperation({
  permission: "policy.read",
  input: z.object({ earlier: inProcess<OpenedView>(), later: inProcess<OpenedView>(), at: instant.optional() }),
  output: z.object({ before: inProcess<Engine>(), plan: inProcess<Plan>(), preview: inProcess<Preview>() }),
  async work({ store: { db, live }, watch }, { earlier, later, at }) {
    const [before, after] = await Promise.all([live.steady(earlier.engine), live.steady(later.engine)]);
    const changes = await inSlices(diffPoliciesInSteps(before.policy, after.policy), watch);
    const ofDraft = earlier.kind === "live" ? later.draft?.fit.plan : undefined;
    const plan = ofDraft
      ? withDepartureNotices(before.policy, { ...ofDraft, changes })
      : await planBetween(db, { ...earlier, engine: before }, { ...later, engine: after }, changes);
    // Two dates are each taken at their own instant. One change is taken at one, so that time adds nothing to it.
    const given = parseInstant(at ?? "");
    const laterAt = given ?? later.at;
    const earlierAt = given ?? (earlier.kind === "past" ? earlier.at : later.at);
    const comparing = previewInSteps(before, after, plan, laterAt, earlierAt);
    const preview = await inSlices(withinHeapInSteps(comparing, "a comparison of this size"), watch);
    return { before, plan, preview };
  },
});
