import { matcherFor } from "../../base/text/search";
import { filterInSteps } from "../../base/work";
import { inSlices } from "../../jobs/slices";
import type { HistoryFilter } from "../../store/history";
import type { Store } from "../../store/store";

const MOST_USERS = 100;

/** The log has users' ids, and people search for their names. */
export async function withNamedUsers<Filter extends HistoryFilter>({ live }: Store, filter: Filter): Promise<Filter> {
  if (!filter.search) return filter;
  const matches = matcherFor(filter.search);
  const users = [...live.engine.policy.user.values()];
  const named = await inSlices(filterInSteps(users, ({ name }) => name !== undefined && matches(name)));
  return { ...filter, namedUsers: named.slice(0, MOST_USERS).map(({ id }) => id) };
}
