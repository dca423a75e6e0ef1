import { z } from "zod";
import { replay, type Replayed } from "../../store/decision-records";
import { defineOperation } from "../kit/operation";
import { openView } from "../policy/open-view";
import { inProcess, text } from "../schemas/basics";

/** Decides each logged request again on a draft, newest first. */
export const replayDecisions = defineOperation({
  permission: "decisions.read",
  input: z.object({ id: text }),
  output: z.object({ replayed: inProcess<AsyncIterable<Replayed>>() }),
  async work(context, { id }) {
    await context.decider.flushLog();
    const { engine, draft } = await openView(context, { draft: id });
    return { replayed: replay(context.store.searches, engine, draft?.fit.plan?.renames) };
  },
});
