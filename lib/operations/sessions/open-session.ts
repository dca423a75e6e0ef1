import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { nameOrId } from "../schemas/basics";
import { describeSession, SESSION } from "../schemas/sessions";

export const NEW_SESSION = z.strictObject({ user: nameOrId, roles: z.array(nameOrId) }).meta({ id: "NewSession" });

/** The user must hold each role, and together they must break no constraint. */
export const openSession = defineOperation({
  permission: "sessions.write",
  input: NEW_SESSION,
  output: SESSION,
  async work({ store: { db, live, sessions } }, { user, roles }) {
    await live.catchUp(db);
    return describeSession(sessions, await sessions.open(user, roles));
  },
});
