import { objectsOfType } from "../../analysis/access/catalog";
import { holderIds } from "../../analysis/access/role-holders";
import { fingerprint } from "../../base/fingerprint";
import { isRecord } from "../../base/json";
import { compareText, nfc, sortedUnique } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import { explainMalformed, isAccessRequest, type AccessRequest, type Circumstances } from "../../engine/request";
import { decodeCursor, encodeCursor, firstAfter } from "../../operations/kit/cursor";
import { malformed } from "./decide";

export const SEARCHES = ["subject", "resource", "action"] as const;
export type Searched = (typeof SEARCHES)[number];

interface Search {
  /** In order. An index keeps them few, and each is then decided as a single request would be. */
  candidates(engine: Engine, request: AccessRequest, circumstances: Circumstances & { at: number }): readonly string[];
  asking(request: AccessRequest, candidate: string): AccessRequest;
  result(request: AccessRequest, candidate: string): object;
}

const KINDS: Record<Searched, Search> = {
  subject: {
    candidates: (engine, { resource, action }, { at }) =>
      holderIds(engine, engine.graph.findPermission(resource.type, action.name)?.listedBy.static ?? [], at).sort(
        compareText,
      ),
    asking: (request, id) => ({ ...request, subject: { ...request.subject, id } }),
    result: ({ subject: { type } }, id) => ({ type, id }),
  },
  resource: {
    candidates(engine, request, circumstances) {
      // Only the object layer looks at the object.
      const passed = engine.layersPassed(request, circumstances);
      const type = nfc(request.resource.type);
      return passed?.static && passed.dynamic
        ? engine.memo(`object ids ${type}`, () => sortedUnique(objectsOfType(engine, type).map(({ id }) => id)))
        : [];
    },
    asking: (request, id) => ({ ...request, resource: { ...request.resource, id } }),
    result: ({ resource: { type } }, id) => ({ type, id }),
  },
  action: {
    candidates: ({ policy }, { resource }) => policy.objectType.get(nfc(resource.type))?.operations ?? [],
    asking: (request, name) => ({ ...request, action: { ...request.action, name } }),
    result: (_, name) => ({ name }),
  },
};

/** The request with a blank where the searched id or name would be. */
export function readSearch(searched: Searched, body: Record<string, unknown>): AccessRequest {
  const part = body[searched];
  const blank =
    searched === "action"
      ? { properties: isRecord(part) ? part.properties : undefined, name: "" }
      : isRecord(part)
        ? { ...part, id: "" }
        : part;
  const request = {
    subject: body.subject,
    action: body.action,
    resource: body.resource,
    context: body.context,
    [searched]: blank,
  };
  if (!isAccessRequest(request)) throw malformed(explainMalformed(request));
  return request;
}

function readPage(page: unknown, question: string): { after?: string; limit: number } {
  if (page === undefined || page === null) return { limit: Infinity };
  if (!isRecord(page)) throw malformed("page must be an object.");
  const limit = page.limit ?? undefined;
  const token = page.token ?? "";
  if (limit !== undefined && !(Number.isInteger(limit) && (limit as number) >= 0))
    throw malformed("page.limit must be a whole number that is not negative.");
  if (typeof token !== "string") throw malformed("page.token must be a string.");
  if (token === "") return { limit: (limit as number | undefined) ?? Infinity };
  const [asked, after, earlierLimit] = decodeCursor(token, "page.token");
  if (asked !== question)
    throw malformed("page.token belongs to another search. Every page must repeat the first one's request.");
  return { after, limit: (limit as number | undefined) ?? (Number(earlierLimit) || Infinity) };
}

export function search(
  engine: Engine,
  searched: Searched,
  request: AccessRequest,
  page: unknown,
  circumstances: Circumstances & { at: number },
): object {
  const { candidates, asking, result } = KINDS[searched];
  const { subject, action, resource } = request;
  const question = fingerprint([searched, subject.type, subject.id, action.name, resource.type, resource.id]);
  const { after, limit } = readPage(page, question);
  const all = candidates(engine, request, circumstances);
  const found: string[] = [];
  // One more than the limit tells whether there is a next page.
  for (let index = firstAfter(all, String, after); index < all.length && found.length <= limit; index++) {
    if (engine.allows(asking(request, all[index]!), circumstances)) found.push(all[index]!);
  }
  const shown = found.slice(0, limit);
  const results = shown.map((candidate) => result(request, candidate));
  if (page === undefined || page === null) return { results };
  return {
    page: {
      next_token: found.length > limit ? encodeCursor([question, shown.at(-1) ?? after ?? "", String(limit)]) : "",
    },
    results,
  };
}
