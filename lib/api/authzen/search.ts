import { holderIdsInSteps } from "../../analysis/access/role-holders";
import { fingerprint } from "../../base/fingerprint";
import { isRecord } from "../../base/json";
import { compareText, nfc } from "../../base/text/unicode";
import { forEachInSteps, sortInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { explainMalformed, isAccessRequest, type AccessRequest, type LiveSession } from "../../engine/request";
import { decodeCursor, encodeCursor, firstAfter } from "../../operations/kit/cursor";
import type { DecisionService } from "../service";
import { findSession, malformed, requireFreshPolicy, type Moment } from "./decide";
import { atOneRevision, JsonList } from "./long-answer";

export const SEARCHES = ["subject", "resource", "action"] as const;
export type Searched = (typeof SEARCHES)[number];

interface Asked {
  at: number;
  session: LiveSession | undefined;
}

interface Search {
  /** In order. An index keeps them few, and each is then decided as a single request would be. */
  candidatesInSteps(engine: Engine, request: AccessRequest, asked: Asked): Work<readonly string[]>;
  asking(request: AccessRequest, candidate: string): AccessRequest;
  result(request: AccessRequest, candidate: string): object;
}

function* objectIdsInSteps(engine: Engine, type: string): Work<readonly string[]> {
  const kept = engine.memo<{ ids?: string[] }>(`object ids ${type}`, () => ({}));
  if (kept.ids) return kept.ids;
  const ids: string[] = [];
  yield* forEachInSteps(engine.policy.object.values(), (object) => object.type === type && ids.push(object.id));
  return (kept.ids = yield* sortInSteps(ids, compareText));
}

const KINDS: Record<Searched, Search> = {
  subject: {
    *candidatesInSteps(engine, { resource, action }, { at }) {
      yield* engine.groupHoldersInSteps(at);
      const roles = engine.graph.findPermission(resource.type, action.name)?.listedBy.static ?? [];
      return yield* sortInSteps(yield* holderIdsInSteps(engine, roles, at), compareText);
    },
    asking: (request, id) => ({ ...request, subject: { ...request.subject, id } }),
    result: ({ subject: { type } }, id) => ({ type, id }),
  },
  resource: {
    *candidatesInSteps(engine, request, asked) {
      // Only the object layer looks at the object.
      const passed = engine.layersPassed(request, asked);
      return passed?.static && passed.dynamic ? yield* objectIdsInSteps(engine, nfc(request.resource.type)) : [];
    },
    asking: (request, id) => ({ ...request, resource: { ...request.resource, id } }),
    result: ({ resource: { type } }, id) => ({ type, id }),
  },
  action: {
    *candidatesInSteps({ policy }, { resource }) {
      return yield* sortInSteps(policy.objectType.get(nfc(resource.type))?.operations ?? [], compareText);
    },
    asking: (request, name) => ({ ...request, action: { ...request.action, name } }),
    result: (_, name) => ({ name }),
  },
};

/** The request with a blank where the searched id or name would be. */
function readSearch(searched: Searched, body: Record<string, unknown>): AccessRequest {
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

export async function search(
  service: DecisionService,
  searched: Searched,
  body: Record<string, unknown>,
  isAbandoned: () => boolean,
): Promise<{ pieces: Buffer[]; revision: number }> {
  const { candidatesInSteps, asking, result } = KINDS[searched];
  const request = readSearch(searched, body);
  const { subject, action, resource } = request;
  const question = fingerprint([searched, subject.type, subject.id, action.name, resource.type, resource.id]);
  const { after, limit } = readPage(body.page, question);
  const session = await findSession(service, request);
  requireFreshPolicy(service);

  function* workInSteps({ engine, at }: Moment): Work<Buffer[]> {
    const asked = { at, session };
    const candidates = yield* candidatesInSteps(engine, request, asked);
    const results = new JsonList();
    let shown = 0;
    let last = after ?? "";
    let nextToken = "";
    for (const candidate of candidates.slice(firstAfter(candidates, String, after))) {
      yield 0;
      if (!engine.allows(asking(request, candidate), asked)) continue;
      // One more than the limit tells that there is a next page.
      if (shown++ === limit) {
        nextToken = encodeCursor([question, last, String(limit)]);
        break;
      }
      results.add(JSON.stringify(result(request, candidate)));
      last = candidate;
    }
    const isPaged = body.page !== undefined && body.page !== null;
    const page = isPaged ? `"page":${JSON.stringify({ next_token: nextToken })},` : "";
    return results.between(`{${page}"results":`, "}");
  }
  const copyEngine = () => service.store.live.snapshot();
  const { result: pieces, revision } = await atOneRevision(service, { workInSteps, copyEngine, isAbandoned });
  return { pieces, revision };
}
