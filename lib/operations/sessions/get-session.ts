import { z } from "zod";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { searchText } from "../schemas/basics";
import { describeSession, SESSION } from "../schemas/sessions";

/** One session, live or not. */
export const getSession = defineOperation({
  permission: "sessions.read",
  input: z.object({ id: searchText }),
  output: SESSION,
  work: async ({ store: { sessions } }, { id }) =>
    describeSession(sessions, found(await sessions.find(id), "session", id)),
});
