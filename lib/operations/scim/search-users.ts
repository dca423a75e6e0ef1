import { z } from "zod";
import { own, type JsonObject } from "../../base/json";
import { filterInSteps } from "../../base/work";
import { inSlices } from "../../jobs/slices";
import { mappedAttributes } from "../../scim/mapping";
import { foldCase, passes, withExactMatchWinning } from "../../scim/match";
import { equalitiesIn, valuesOf, type Equality } from "../../scim/narrowing";
import { Projection } from "../../scim/projection";
import { parseFilter, type Filter } from "../../scim/syntax";
import { openDirectory } from "../../store/directory/enrolment";
import type { DirectorySettings } from "../../store/directory/settings";
import {
  countUserRecords,
  findUserRecords,
  LONGEST_EMAIL,
  readAllUserRecords,
  readUserRecords,
  sentOf,
  type UserRecord,
} from "../../store/directory/users";
import type { Store } from "../../store/store";
import { defineOperation } from "../kit/operation";
import { SEARCH_INPUT, SEARCH_OUTPUT } from "./kit";
import { definitionFor, openUsers } from "./user-records";

const INDEXED = ["id", "userName", "externalId", "emails.value"];

/** An address that was imported, and never sent, is in no index. */
async function holdersOfAddresses(
  { live }: Store,
  { mapping }: DirectorySettings,
  emails: string[],
): Promise<string[]> {
  const { policy } = live.engine;
  const mapped = mappedAttributes(policy, mapping).filter(({ path }) => path[0]?.definition.name === "emails");
  if (emails.length === 0 || mapped.length === 0) return [];
  const wanted = new Set(emails.map(foldCase));
  const holders = filterInSteps([...policy.user.values()], ({ attributes }) =>
    mapped.some(({ attribute }) => wanted.has(foldCase(String(own(attributes, attribute.name) ?? "")))),
  );
  return (await inSlices(holders)).map(({ id }) => id);
}

async function lookUp(store: Store, settings: DirectorySettings, equalities: Equality[]): Promise<UserRecord[]> {
  const emails = valuesOf(equalities, "emails.value");
  const records = await findUserRecords(store.db, {
    ids: valuesOf(equalities, "id"),
    userNames: valuesOf(equalities, "userName"),
    externalIds: valuesOf(equalities, "externalId"),
    emails,
    userIds: await holdersOfAddresses(store, settings, emails),
  });
  // An administrator may have given someone the id that is a provisioned user's userName. The look-up means that user.
  const sentNames = new Set(records.map((record) => sentOf(record).userName));
  const isByName = equalities.every(({ attribute }) => attribute === "userName");
  return records.filter((record) => !isByName || record.sent !== null || !sentNames.has(record.userId));
}

/** In batches: all who might pass the filter. */
async function candidatesFor(store: Store, settings: DirectorySettings, filter: Filter) {
  const equalities = equalitiesIn(filter, INDEXED);
  const isIndexed = equalities?.every(({ value }) => value.length <= LONGEST_EMAIL);
  return equalities && isIndexed ? [await lookUp(store, settings, equalities)] : readAllUserRecords(store.searches);
}

export const searchUsers = defineOperation({
  permission: "directory.provision",
  input: z.object(SEARCH_INPUT),
  output: SEARCH_OUTPUT,
  async work({ store }, { filter: source, skip, take, baseUrl, ...wanted }) {
    const { settings } = await openDirectory(store);
    const definition = definitionFor(settings);
    const filter = source === undefined ? undefined : parseFilter(definition, source);
    const projection = new Projection(definition, wanted);
    const resourcesOf = async (records: UserRecord[]) =>
      (await openUsers(store, settings, baseUrl, records)).map(({ resource }) => resource);

    const page: JsonObject[] = [];
    let total = 0;
    if (filter) {
      for await (const records of await candidatesFor(store, settings, filter)) {
        const passing = await inSlices(filterInSteps(await resourcesOf(records), (user) => passes(filter, user)));
        for (const user of withExactMatchWinning(filter, "userName", passing))
          if (total++ >= skip && page.length < take) page.push(user);
      }
    } else {
      page.push(...(await resourcesOf(await readUserRecords(store.db, { skip, take }))));
      total = await countUserRecords(store.db);
    }
    return { total, resources: page.map((user) => projection.apply(user)) };
  },
});
