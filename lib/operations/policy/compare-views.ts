import { z } from "zod";
import { previewInSteps, type Preview } from "../../analysis/impact/preview";
import { Engine } from "../../engine/engine";
import { inSlices } from "../../jobs/slices";
import { diffPoliciesInSteps, type Plan } from "../../policy/changes";
import { withDepartureNotices } from "../../policy/renames/left-behind";
import { parseInstant } from "../../rules/instant";
import { readRenamesAt } from "../../store/logged-renames";
import { defineOperation } from "../kit/operation";
import { inProcess, instant } from "../schemas/basics";
import type { OpenedView } from "./open-view";

/** Who gains and loses what between two views. Whoever has opened both may compare them. */
export const compareViews = defineOperation({
  permission: "policy.read",
  input: z.object({ earlier: inProcess<OpenedView>(), later: inProcess<OpenedView>(), at: instant.optional() }),
  output: z.object({ before: inProcess<Engine>(), plan: inProcess<Plan>(), preview: inProcess<Preview>() }),
  async work({ store: { db, live }, watch }, { earlier, later, at }) {
    const [before, after] = await Promise.all([live.steady(earlier.engine), live.steady(later.engine)]);
    const changes = await inSlices(diffPoliciesInSteps(before.policy, after.policy), watch);
    // Further apart, a name may have passed through several hands, so each is compared as it stands.
    const isOneRevision = !earlier.draft && !later.draft && later.revision === earlier.revision + 1;
    const renames = isOneRevision ? await readRenamesAt(db, later.revision) : undefined;
    const ofDraft = earlier.kind === "live" ? later.draft?.fit.plan : undefined;
    const plan = ofDraft ? withDepartureNotices(before.policy, { ...ofDraft, changes }) : { changes, renames };
    // Two dates are each taken at their own instant. One change is taken at one, so that time adds nothing to it.
    const given = parseInstant(at ?? "");
    const laterAt = given ?? later.at;
    const earlierAt = given ?? (earlier.kind === "past" ? earlier.at : later.at);
    const preview = await inSlices(previewInSteps(before, after, plan, laterAt, earlierAt), watch);
    return { before, plan, preview };
  },
});
