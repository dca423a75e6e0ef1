import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { endWait } from "../../store/webhooks";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";
import { requireWebhook } from "./webhook-status";

/** Ends the wait for the next attempt, which then follows in a moment. */
export const retryWebhook = defineOperation({
  permission: "webhooks.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  async work({ store }, { id }) {
    const { paused } = await requireWebhook(store.db, id);
    if (paused) throw new Refusal("clash", "This webhook is paused. Resume it, and it is tried at once.");
    await endWait(store.db, id);
    return { id };
  },
});
