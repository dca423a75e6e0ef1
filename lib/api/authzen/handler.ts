import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { requirePermission } from "../../auth/principal";
import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { explainMalformed, isAccessRequest, namesSession } from "../../engine/request";
import { decodeJsonBody, parseJsonText } from "../../http/json";
import { headersFor, problemOf, type ProblemDocument } from "../../http/problem";
import { splitUrl } from "../../http/url";
import { noteDecision } from "../../jobs/rests";
import { Turns } from "../../jobs/turns";
import { LIMITS } from "../../policy/limits";
import { identify, mediaTypeOf, readBody, send } from "../http";
import type { DecisionService } from "../service";
import { decideBatch, readBatch } from "./batch";
import { account, findSession, judge, malformed, reachRevision, requireFreshPolicy, type Detail } from "./decide";
import { search, SEARCHES } from "./search";

export const AUTHZEN_PREFIX = "/access/v1/";
export const METADATA_PATH = "/.well-known/authzen-configuration";

const JSON_TYPE = "application/json";
const EVALUATION = `${AUTHZEN_PREFIX}evaluation`;
const EVALUATIONS = `${AUTHZEN_PREFIX}evaluations`;
const SEARCH_PATHS = new Map(SEARCHES.map((searched) => [`${AUTHZEN_PREFIX}search/${searched}`, searched]));

/** Parsed, a body can take twenty times its size, and is held through every pause. So long ones take turns. */
const LONG_BODY = 64 * 1024;
const longBodies = new Turns(6);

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
  service: DecisionService,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const requestId = request.headers["x-request-id"];
  if (requestId !== undefined) response.setHeader("X-Request-ID", requestId);
  try {
    requirePermission(identify(service, request), "decide");
    const [path, query] = splitUrl(request.url);
    if (path !== EVALUATION && path !== EVALUATIONS && !SEARCH_PATHS.has(path))
      throw new Refusal("not_found", "There is no such endpoint.");
    if (request.method !== "POST") return send(response, 405, JSON_TYPE, '"Use POST."', { Allow: "POST" });
    if (mediaTypeOf(request) !== JSON_TYPE) throw malformed(`The Content-Type must be ${JSON_TYPE}.`);
    const detail = detailOf(query);
    const bytes = await readBody(request, LIMITS.requestBytes);
    const answer = () => answerBody(service, request, response, { path, detail, bytes });
    await (bytes.length > LONG_BODY ? longBodies.take(answer) : answer());
  } catch (error) {
    sendAuthzenError(response, problemOf(error, service.reportFault));
  }
}

/** AuthZEN gives errors as a message string, not as a problem document. */
export function sendAuthzenError(response: ServerResponse, problem: ProblemDocument): void {
  send(response, problem.status, JSON_TYPE, JSON.stringify(problem.detail), headersFor(problem));
}

async function answerBody(
  service: DecisionService,
  request: IncomingMessage,
  response: ServerResponse,
  { path, detail, bytes }: { path: string; detail: Detail; bytes: Buffer },
): Promise<void> {
  const text = decodeJsonBody(bytes);
  const body = parseJsonText(text);
  if (!isRecord(body)) throw malformed(explainMalformed(body));
  const leastRevision = request.headers["x-min-revision"];
  if (leastRevision !== undefined) await reachRevision(service, String(leastRevision));

  if (path !== EVALUATION) {
    const isAbandoned = () => response.destroyed;
    const searched = SEARCH_PATHS.get(path);
    if (searched) return sendPieces(response, await search(service, searched, body, isAbandoned));
    const batch = readBatch(body, text.length);
    if (batch) return sendPieces(response, await decideBatch(service, batch, detail, isAbandoned));
  }

  if (!isAccessRequest(body)) throw malformed(explainMalformed(body));
  const session = namesSession(body) ? await findSession(service, body) : undefined;
  requireFreshPolicy(service);
  const { engine, revision } = service.store.live;
  const { decided, answer } = judge(service, { engine, revision, at: Date.now() }, body, text, session, detail);
  account(service, decided);
  noteDecision(decided.at);
  send(response, 200, JSON_TYPE, answer, { "X-Policy-Revision": revision });
}

/** It does not wait for a slow reader, who would hold a turn. */
function sendPieces(response: ServerResponse, { pieces, revision }: { pieces: Buffer[]; revision: number }): void {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  response.writeHead(200, { "Content-Type": JSON_TYPE, "Content-Length": length, "X-Policy-Revision": revision });
  if (pieces.length === 1) response.end(pieces[0]);
  // It fails only if the client has gone.
  else pipeline(pieces, response).catch(() => undefined);
}
