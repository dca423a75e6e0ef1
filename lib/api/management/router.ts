import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { Refusal } from "../../base/refusal";
import { isStorable, nfc } from "../../base/text/unicode";
import { headersFor, problemDocument, problemOf, type ProblemDocument } from "../../http/problem";
import { inChunks } from "../../jobs/slices";
import { identify, originFor, requireKey, send, splitUrl } from "../http";
import type { Service } from "../service";
import { openApiDescription } from "./openapi";
import { checkQuery } from "./parameters";
import { scopeOf, type Route } from "./route";
import { ROUTES } from "./routes";

export const MANAGEMENT_PREFIX = "/api/v1/";

const PATTERNS = ROUTES.map((route) => ({ route, pattern: route.path.slice(1).split("/") }));

/** The path is split before it is decoded, so that a name may hold a slash. */
function decodeSegment(segment: string): string {
  try {
    const name = decodeURIComponent(segment);
    if (isStorable(name)) return nfc(name);
  } catch {
    // It gets the same answer as a NUL.
  }
  throw new Refusal("unreadable", "The path is not valid percent-encoded text.");
}

function routesFor(path: string): { route: Route; params: string[] }[] {
  const segments = path.slice(MANAGEMENT_PREFIX.length).split("/");
  const isVariable = (part: string) => part.startsWith("{");
  return PATTERNS.filter(
    ({ pattern }) =>
      pattern.length === segments.length &&
      pattern.every((part, at) => (isVariable(part) ? segments[at] !== "" : part === segments[at])),
  ).map(({ route, pattern }) => ({
    route,
    params: segments.filter((_, at) => isVariable(pattern[at]!)).map(decodeSegment),
  }));
}

export function sendProblem(response: ServerResponse, problem: ProblemDocument, headers?: object): void {
  send(response, problem.status, "application/problem+json", JSON.stringify(problem), {
    ...headersFor(problem),
    ...headers,
  });
}

export async function handleManagement(
  service: Service,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { store } = service;
  const headers = (revision = store.live.revision) => ({
    "X-Policy-Revision": revision,
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
  try {
    const [path, queryText] = splitUrl(request.url);
    if (path === `${MANAGEMENT_PREFIX}openapi.json`)
      return send(response, 200, "application/json", JSON.stringify(openApiDescription(originFor(service, request))));
    identify(service, request);
    const matches = routesFor(path);
    if (matches.length === 0) throw new Refusal("not_found", "There is no such route.");
    const { route, params = [] } = matches.find((match) => match.route.method === request.method) ?? {};
    if (!route) {
      const allowed = matches.map((match) => match.route.method).join(", ");
      return sendProblem(response, problemDocument(405, `This route takes ${allowed}.`), { Allow: allowed });
    }
    const actor = requireKey(service, request, scopeOf(route));
    const query = new URLSearchParams(queryText);
    checkQuery(query, route.parameters);
    const reply = await route.handle({ service, store, actor, request, params, query });
    const { mediaType, text } = reply.content ?? { mediaType: "application/json", text: JSON.stringify(reply.body) };
    const [status, replyHeaders] = [route.status ?? 200, { ...headers(reply.revision), ...reply.headers }];
    if (typeof text === "string") return send(response, status, mediaType, text, replyHeaders);
    response.writeHead(status, { "Content-Type": mediaType, ...replyHeaders });
    // It fails only if the client has gone.
    await pipeline(inChunks(text), response).catch(() => undefined);
  } catch (error) {
    const problem = problemOf(error, service.reportFault);
    sendProblem(response, problem, problem.status === 401 ? undefined : headers());
  }
}
