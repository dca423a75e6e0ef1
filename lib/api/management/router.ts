import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { Refusal } from "../../store/refusal";
import { inChunks } from "../../store/slices";
import { nfc } from "../../text/unicode";
import { requireKey, send, splitUrl } from "../http";
import { headersFor, problemDocument, problemOf, type ProblemDocument } from "../problem";
import type { Service } from "../service";
import { memberRoutes } from "./members";
import { policyRoutes } from "./policy";
import type { Route } from "./route";
import { sessionRoutes } from "./sessions";

export const MANAGEMENT_PREFIX = "/api/v1/";
export const ROUTES: Route[] = [...policyRoutes, ...memberRoutes, ...sessionRoutes];

const KEY_ACTOR = { label: "API key FA_RBAC_API_KEY" };

/** Splits before it decodes, so that a name may hold a slash. */
function matchPath(route: Route, path: string): string[] | undefined {
  const [pattern, segments] = [route.path.slice(1).split("/"), path.slice(MANAGEMENT_PREFIX.length).split("/")];
  if (pattern.length !== segments.length || pattern.some((part, at) => !part.startsWith("{") && part !== segments[at]))
    return undefined;
  try {
    return segments.filter((_, at) => pattern[at]!.startsWith("{")).map((segment) => nfc(decodeURIComponent(segment)));
  } catch {
    throw new Refusal("unreadable", "The path is not valid percent-encoded UTF-8.");
  }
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
  const headers = (revision = store.live.revision) => ({ "X-Policy-Revision": revision, "Cache-Control": "no-store" });
  try {
    requireKey(service, request);
    const [path, query] = splitUrl(request.url);
    const matches = ROUTES.filter((route) => matchPath(route, path));
    if (matches.length === 0) throw new Refusal("not_found", "There is no such route.");
    const route = matches.find(({ method }) => method === request.method);
    if (!route) {
      const allowed = matches.map(({ method }) => method).join(", ");
      return sendProblem(response, problemDocument(405, `This route takes ${allowed}.`), { Allow: allowed });
    }
    const reply = await route.handle({
      store,
      actor: KEY_ACTOR,
      request,
      params: matchPath(route, path)!,
      query: new URLSearchParams(query),
    });
    const { mediaType, text } =
      "mediaType" in reply.body ? reply.body : { mediaType: "application/json", text: JSON.stringify(reply.body) };
    const [status, replyHeaders] = [reply.status ?? 200, { ...headers(reply.revision), ...reply.headers }];
    if (typeof text === "string") return send(response, status, mediaType, text, replyHeaders);
    response.writeHead(status, { "Content-Type": mediaType, ...replyHeaders });
    // It fails only if the client has gone.
    await pipeline(inChunks(text), response).catch(() => undefined);
  } catch (error) {
    const problem = problemOf(error, service.reportFault);
    sendProblem(response, problem, problem.status === 401 ? undefined : headers());
  }
}
