import { z } from "zod";
import type { JsonObject } from "../../base/json";
import { passes, withExactMatchWinning } from "../../scim/match";
import { equalitiesIn, membersAskedAbout, valuesOf } from "../../scim/narrowing";
import { Projection } from "../../scim/projection";
import { GROUP_RESOURCE } from "../../scim/schemas";
import { parseFilter, type Filter } from "../../scim/syntax";
import { readGroupRecords, type GroupRecord } from "../../store/directory/groups";
import type { Store } from "../../store/store";
import { defineOperation } from "../kit/operation";
import { openGroup } from "./group-records";
import { SEARCH_INPUT, SEARCH_OUTPUT } from "./kit";

/** A page ends early once it has this many members, and says how many groups it has. */
const MEMBERS_A_PAGE = 100_000;

async function findPassing(store: Store, baseUrl: string, filter: Filter): Promise<GroupRecord[]> {
  const equalities = equalitiesIn(filter, ["id", "displayName", "externalId"]);
  const keys = equalities && {
    ids: valuesOf(equalities, "id"),
    displayNames: valuesOf(equalities, "displayName"),
    externalIds: valuesOf(equalities, "externalId"),
  };
  const among = membersAskedAbout(filter)?.map((id) => id.toLowerCase());
  const passing = new Map<JsonObject, GroupRecord>();
  for (const record of await readGroupRecords(store.db, keys)) {
    const { resource } = await openGroup(store, baseUrl, record, among);
    if (passes(filter, resource)) passing.set({ displayName: resource.displayName ?? "" }, record);
  }
  return withExactMatchWinning(filter, "displayName", [...passing.keys()]).flatMap((name) => passing.get(name) ?? []);
}

export const searchGroups = defineOperation({
  permission: "directory.provision",
  input: z.object(SEARCH_INPUT),
  output: SEARCH_OUTPUT,
  async work({ store }, { filter, skip, take, baseUrl, ...wanted }) {
    const projection = new Projection(GROUP_RESOURCE, wanted);
    const records = await (filter === undefined
      ? readGroupRecords(store.db)
      : findPassing(store, baseUrl, parseFilter(GROUP_RESOURCE, filter)));

    const resources: JsonObject[] = [];
    let memberCount = 0;
    for (const record of records.slice(skip, skip + take)) {
      const { resource, members } = await openGroup(
        store,
        baseUrl,
        record,
        projection.includes("members") ? undefined : [],
      );
      resources.push(projection.apply(resource));
      memberCount += members.length;
      if (memberCount >= MEMBERS_A_PAGE) break;
    }
    return { total: records.length, resources };
  },
});
