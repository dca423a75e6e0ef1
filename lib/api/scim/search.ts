// Lists, and the parameters that ask for them: in a query, or in the body of a POST to `.search`.
import { isRefusal } from "../../base/refusal";
import type { Context } from "../../operations/kit/operation";
import { searchGroups } from "../../operations/scim/search-groups";
import { searchUsers } from "../../operations/scim/search-users";
import { describeSent } from "../../rules/attributes";
import { badRequest } from "../../scim/errors";
import { partOf } from "../../scim/match";

export const MOST_RESULTS = 1000;
const DEFAULT_COUNT = 100;
const MOST_NAMES = 200;
const FURTHEST_INDEX = 2 ** 31 - 1;

function namesIn(parameters: object, name: string): string[] {
  const given = [partOf(parameters, name) ?? []].flat(1);
  if (!given.every((item) => typeof item === "string")) throw badRequest("invalidValue", `${name} must list names.`);
  const names = given.flatMap((item) => item.split(",")).filter((item) => item.trim() !== "");
  if (names.length > MOST_NAMES) throw badRequest("invalidValue", `${name} may list ${MOST_NAMES} names at most.`);
  return names;
}

export const projectionIn = (parameters: object) => ({
  attributes: namesIn(parameters, "attributes"),
  excludedAttributes: namesIn(parameters, "excludedAttributes"),
});

/** The RFC has a number that is out of range taken as the nearest that is not. */
function numberIn(parameters: object, name: string, least: number, most: number): number | undefined {
  const given = partOf(parameters, name) ?? "";
  if (given === "") return undefined;
  if (typeof given === "object" || !/^[+-]?\d+$/.test(String(given)))
    throw badRequest("invalidValue", `${name} must be a whole number, not ${describeSent(given)}.`);
  return Math.min(Math.max(Number(given), least), most);
}

function searchIn(parameters: object, baseUrl: string) {
  const filter = partOf(parameters, "filter") ?? undefined;
  if (filter !== undefined && typeof filter !== "string") throw badRequest("invalidFilter", "filter must be text.");
  const skip = (numberIn(parameters, "startIndex", 1, FURTHEST_INDEX) ?? 1) - 1;
  const take = numberIn(parameters, "count", 0, MOST_RESULTS) ?? DEFAULT_COUNT;
  return { filter, skip, take, baseUrl, ...projectionIn(parameters) };
}

export function listResponse(resources: readonly object[], total = resources.length, skip = 0) {
  return {
    schemas: ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
    totalResults: total,
    startIndex: skip + 1,
    itemsPerPage: resources.length,
    Resources: resources,
  };
}

export const EVERY_SEARCH = [searchUsers, searchGroups];

/** Across several types, one after the other. A filter then need only fit one of them. */
export async function search(context: Context, searches: typeof EVERY_SEARCH, parameters: object, baseUrl: string) {
  const asked = searchIn(parameters, baseUrl);
  const resources: object[] = [];
  let total = 0;
  let misfits = 0;
  for (const searchOne of searches) {
    const range = { skip: Math.max(0, asked.skip - total), take: asked.take - resources.length };
    const found = await searchOne(context, { ...asked, ...range }).catch((error: unknown) => {
      if (!isRefusal(error) || error.details.scimType !== "invalidFilter" || ++misfits === searches.length) throw error;
    });
    resources.push(...(found?.resources ?? []));
    total += found?.total ?? 0;
  }
  return listResponse(resources, total, asked.skip);
}
