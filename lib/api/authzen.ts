import type { IncomingMessage, ServerResponse } from "node:http";
import { explainMalformed, isAccessRequest, namesSession } from "../engine/request";
import { LIMITS } from "../policy/limits";
import { Refusal } from "../store/refusal";
import { mediaTypeOf, parseJsonBody, readBody, requireKey, send, splitUrl } from "./http";
import { headersFor, problemDocument, problemOf } from "./problem";
import type { Service } from "./service";

export const AUTHZEN_PREFIX = "/access/v1/";

const JSON_TYPE = "application/json";
const [ALLOWED, DENIED] = ['{"decision":true}', '{"decision":false}'];

export async function handleAuthzen(
  service: Service,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const requestId = request.headers["x-request-id"];
  if (requestId !== undefined) response.setHeader("X-Request-ID", requestId);
  try {
    requireKey(service, request);
    const [path, query] = splitUrl(request.url);
    if (path !== `${AUTHZEN_PREFIX}evaluation`) throw new Refusal("not_found", "There is no such endpoint.");
    if (request.method !== "POST") {
      const { status, detail } = problemDocument(405, "Use POST.");
      return send(response, status, JSON_TYPE, JSON.stringify(detail), { Allow: "POST" });
    }
    if (mediaTypeOf(request) !== JSON_TYPE) throw new Refusal("unreadable", `The Content-Type must be ${JSON_TYPE}.`);
    const explain = query === "" ? null : new URLSearchParams(query).get("explain");
    if (explain !== null && explain !== "reason" && explain !== "trace")
      throw new Refusal("unreadable", "explain must be reason or trace.");
    const access = parseJsonBody(await readBody(request, LIMITS.requestBytes));
    if (!isAccessRequest(access)) throw new Refusal("unreadable", explainMalformed(access));

    const { live, sessions } = service.store;
    const leastRevision = request.headers["x-min-revision"];
    if (leastRevision !== undefined) await reachRevision(service, String(leastRevision));
    const session = namesSession(access) ? await sessions.findLive(access.context!.session) : undefined;
    if (!service.canDecide())
      throw new Refusal("unavailable", "The server has lost its database, and its policy may be out of date.");
    if (session?.user === access.subject.id) sessions.noteUse(session);

    const circumstances = { session };
    let answer: string;
    if (explain === null) answer = live.engine.allows(access, circumstances) ? ALLOWED : DENIED;
    else if (explain === "reason") answer = JSON.stringify(live.engine.decide(access, circumstances));
    else {
      const { decision, context, trace } = live.engine.explain(access, circumstances);
      answer = JSON.stringify({ decision, context: { ...context, trace } });
    }
    send(response, 200, JSON_TYPE, answer, { "X-Policy-Revision": live.revision });
  } catch (error) {
    // AuthZEN gives errors as a message string, not as a problem document.
    const problem = problemOf(error, service.reportFault);
    send(response, problem.status, JSON_TYPE, JSON.stringify(problem.detail), headersFor(problem));
  }
}

async function reachRevision({ store: { live, db } }: Service, header: string): Promise<void> {
  if (!/^\d{1,20}$/.test(header)) throw new Refusal("unreadable", "X-Min-Revision must be a whole number.");
  if (live.revision < Number(header)) await live.catchUp(db);
  if (live.revision < Number(header))
    throw new Refusal("unavailable", `The policy is at revision ${live.revision}, not yet at ${header}.`);
}
