import type { IncomingMessage, ServerResponse } from "node:http";
import { requirePermission } from "../../auth/principal";
import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { explainMalformed, isAccessRequest, namesSession } from "../../engine/request";
import { decodeJsonBody, parseJsonText } from "../../http/json";
import { headersFor, problemOf } from "../../http/problem";
import { splitUrl } from "../../http/url";
import { inSlices } from "../../jobs/slices";
import { LIMITS } from "../../policy/limits";
import { identify, mediaTypeOf, readBody, send } from "../http";
import type { ApiService } from "../service";
import {
  ALLOWED,
  decide,
  decideBatch,
  DENIED,
  findSession,
  malformed,
  requireFreshPolicy,
  type Detail,
} from "./decide";
import { readSearch, search, SEARCHES } from "./search";

export const AUTHZEN_PREFIX = "/access/v1/";
export const METADATA_PATH = "/.well-known/authzen-configuration";

const JSON_TYPE = "application/json";
const EVALUATION = `${AUTHZEN_PREFIX}evaluation`;
const EVALUATIONS = `${AUTHZEN_PREFIX}evaluations`;
const SEARCH_PATHS = new Map(SEARCHES.map((searched) => [`${AUTHZEN_PREFIX}search/${searched}`, searched]));

export function metadataFor(origin: string) {
  return {
    policy_decision_point: origin,
    access_evaluation_endpoint: origin + EVALUATION,
    access_evaluations_endpoint: origin + EVALUATIONS,
    ...Object.fromEntries([...SEARCH_PATHS].map(([path, searched]) => [`search_${searched}_endpoint`, origin + path])),
  };
}

function detailOf(query: string): Detail {
  const detail = query === "" ? null : new URLSearchParams(query).get("explain");
  if (detail !== null && detail !== "reason" && detail !== "trace") throw malformed("explain must be reason or trace.");
  return detail;
}

export async function handleAuthzen(
  service: ApiService,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { live } = service.store;
  const requestId = request.headers["x-request-id"];
  if (requestId !== undefined) response.setHeader("X-Request-ID", requestId);
  try {
    requirePermission(identify(service, request), "decide");
    const [path, query] = splitUrl(request.url);
    const searched = path === EVALUATION ? undefined : SEARCH_PATHS.get(path);
    if (!searched && path !== EVALUATION && path !== EVALUATIONS)
      throw new Refusal("not_found", "There is no such endpoint.");
    if (request.method !== "POST") return send(response, 405, JSON_TYPE, '"Use POST."', { Allow: "POST" });
    if (mediaTypeOf(request) !== JSON_TYPE) throw malformed(`The Content-Type must be ${JSON_TYPE}.`);
    const detail = detailOf(query);
    const text = decodeJsonBody(await readBody(request, LIMITS.requestBytes));
    const body = parseJsonText(text);
    if (!isRecord(body)) throw malformed(explainMalformed(body));
    const leastRevision = request.headers["x-min-revision"];
    if (leastRevision !== undefined) await reachRevision(service, String(leastRevision));

    const batch = path === EVALUATIONS ? await decideBatch(service, body, text.length, detail) : undefined;
    let answer: object;
    if (batch) {
      requireFreshPolicy(service);
      answer = { evaluations: batch() };
    } else {
      const access = searched ? readSearch(searched, body) : body;
      if (!isAccessRequest(access)) throw malformed(explainMalformed(access));
      if (searched === "subject") await inSlices(live.engine.groupHoldersInSteps(Date.now()));
      const session = namesSession(access) ? await findSession(service, access) : undefined;
      requireFreshPolicy(service);
      answer = searched
        ? search(live.engine, searched, access, body.page, { at: Date.now(), session })
        : decide(service, access, session, Date.now(), detail, text);
    }
    const json =
      answer === ALLOWED ? '{"decision":true}' : answer === DENIED ? '{"decision":false}' : JSON.stringify(answer);
    send(response, 200, JSON_TYPE, json, { "X-Policy-Revision": live.revision });
  } catch (error) {
    // AuthZEN gives errors as a message string, not as a problem document.
    const problem = problemOf(error, service.reportFault);
    send(response, problem.status, JSON_TYPE, JSON.stringify(problem.detail), headersFor(problem));
  }
}

async function reachRevision({ store: { live, db } }: ApiService, header: string): Promise<void> {
  if (!/^\d{1,20}$/.test(header)) throw malformed("X-Min-Revision must be a whole number.");
  if (live.revision < Number(header)) await live.catchUp(db);
  if (live.revision < Number(header))
    throw new Refusal("unavailable", `The policy is at revision ${live.revision}, not yet at ${header}.`);
}
