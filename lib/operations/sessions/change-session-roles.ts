import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { nameOrId, text } from "../schemas/basics";
import { describeSession, SESSION } from "../schemas/sessions";

export const SESSION_ROLES = z.strictObject({ roles: z.array(nameOrId) }).meta({ id: "SessionRoles" });

/** Replaces a live session's roles, or adds or drops one. Dropping is never refused. */
export const changeSessionRoles = defineOperation({
  permission: "sessions.write",
  input: z.object({ id: text, roles: z.array(nameOrId).optional(), add: text.optional(), drop: text.optional() }),
  output: SESSION,
  async work({ store: { db, live, sessions } }, { id, roles, add, drop }) {
    await live.catchUp(db);
    const change = (current: readonly string[]) => (roles ?? current).concat(add ?? []).filter((role) => role !== drop);
    return describeSession(sessions, await sessions.changeRoles(id, change));
  },
});
