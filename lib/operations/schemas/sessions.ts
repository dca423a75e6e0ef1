import { z } from "zod";
import { formatInstant } from "../../rules/instant";
import { Sessions, type SessionRecord } from "../../store/sessions";
import { instant, names } from "./basics";

export const SESSION = z
  .object({
    id: z.string(),
    user: z.string(),
    roles: names,
    live: z.boolean(),
    createdAt: instant,
    lastUsedAt: instant,
    endsAt: instant.describe("When it ended, or will if it is not used again."),
  })
  .meta({ id: "Session" });

export function describeSession(sessions: Sessions, session: SessionRecord): z.output<typeof SESSION> {
  const endsAt = sessions.endsAt(session);
  return {
    id: session.id,
    user: session.user,
    roles: [...session.roles],
    live: endsAt > Date.now(),
    createdAt: formatInstant(session.createdAt.getTime()),
    lastUsedAt: formatInstant(session.lastUsedAt.getTime()),
    endsAt: formatInstant(endsAt),
  };
}
