import type { z } from "zod";
import { matcherFor } from "../../base/text/search";
import { filterInSteps } from "../../base/work";
import { inSlices } from "../../jobs/slices";
import { traceSubject, type HistoryFilter } from "../../store/history";
import type { Store } from "../../store/store";
import type { HISTORY_FILTER } from "../schemas/logs";

export type AskedHistory = z.output<z.ZodObject<typeof HISTORY_FILTER>>;

/** Each of them is compared with every change in the log. */
export const MOST_NAMED_USERS = 100;

async function idsOfUsersNamed({ live }: Store, search: string): Promise<string[]> {
  const matches = matcherFor(search);
  const users = [...live.engine.policy.user.values()];
  const named = await inSlices(filterInSteps(users, ({ name }) => name !== undefined && matches(name)));
  return named.map(({ id }) => id);
}

/** The log has the ids and names of its time. People ask by today's, and search for users' display names. */
export async function resolveFilter(store: Store, asked: AskedHistory) {
  const { subject, subjectRevision = store.live.revision, search } = asked;
  const named = search ? await idsOfUsersNamed(store, search) : [];
  const filter: HistoryFilter = {
    ...asked,
    subject: subject && (await traceSubject(store.searches, subject, subjectRevision)),
    namedUsers: named.slice(0, MOST_NAMED_USERS),
  };
  return { filter, usersNamed: named.length };
}
