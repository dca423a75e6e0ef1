import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { SESSION } from "../schemas/sessions";
import { getSession } from "./get-session";

export const endSession = defineOperation({
  permission: "sessions.write",
  input: z.object({ id: text }),
  output: SESSION,
  async work(context, { id }) {
    await context.store.sessions.end(id);
    return getSession(context, { id });
  },
});
