import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { requirePermission, type KeyPrincipal } from "../../auth/principal";
import { Refusal } from "../../base/refusal";
import { problemDocument, problemOf } from "../../http/problem";
import { decodeSegment, splitUrl } from "../../http/url";
import { inChunks } from "../../jobs/slices";
import { parseInput } from "../../operations/kit/parse-input";
import { requirePreconditions } from "../../operations/kit/preconditions";
import { isInProcess } from "../../operations/schemas/basics";
import { send, sendProblem } from "../http";
import type { ManagementService } from "../service";
import { readQuery } from "./query";
import { readJsonBody, takesPreconditions, type Call, type Reply, type Route } from "./route";

export const MANAGEMENT_PREFIX = "/api/v1/";
export const DESCRIPTION_PATH = `${MANAGEMENT_PREFIX}openapi.json`;

/** Clients and proxies collapse the segments "." and "..", even percent-encoded, so those names are sent as "=." and "=..". */
const DOTS_ESCAPE = /^=(?=\.\.?$)/;

const variableIn = (part: string) => (part.startsWith("{") ? part.slice(1, -1) : undefined);

const segmentsOf = (path: string) => path.slice(MANAGEMENT_PREFIX.length).split("/");
const patternOf = ({ path }: Route) => path.slice(1).split("/");

function paramsIn(path: string, route: Route): Call["params"] {
  const pattern = patternOf(route);
  const params: Call["params"] = {};
  for (const [at, segment] of segmentsOf(path).entries()) {
    const variable = variableIn(pattern[at] ?? "");
    if (variable) params[variable] = decodeSegment(segment.replace(DOTS_ESCAPE, ""));
  }
  return params;
}

const isWrite = ({ operation }: Route) => !operation.permission.endsWith(".read");

async function inputOf(route: Route, call: Call, queryText: string): Promise<Record<string, unknown>> {
  const { request, params } = call;
  const query = readQuery(route, queryText);
  const body = route.body && parseInput(route.body, await readJsonBody(request));
  const addressed = route.input ? await route.input(call) : params;
  const preconditions = { ifMatch: request.headers["if-match"], ifNoneMatch: request.headers["if-none-match"] };
  // What has no ETag matches none, and a write must not go ahead as if it had.
  if (!takesPreconditions(route) && isWrite(route))
    requirePreconditions(preconditions, route.method === "POST" ? undefined : "*", "resource");
  return { ...body, ...addressed, ...query, ...(takesPreconditions(route) && preconditions) };
}

/** The result as JSON. What is only for adapters stays out of it, and its revision and tag become headers. */
function plainReply({ operation }: Route, result: unknown): Reply {
  const body: Record<string, unknown> = {};
  const forAdapters: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(result as object)) {
    const schema = operation.output.shape[name];
    (schema && isInProcess(schema) ? forAdapters : body)[name] = value;
  }
  const { revision, etag } = forAdapters as Reply;
  return { revision, etag, body };
}

function headersAt(revision: number) {
  return { "X-Policy-Revision": revision, "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff" };
}

async function sendReply(response: ServerResponse, status: number, reply: Reply, latestRevision: number) {
  const { revision = latestRevision, etag, body, stream } = reply;
  const headers = { ...headersAt(revision), ...(etag !== undefined && { ETag: `"${etag}"` }), ...reply.headers };
  if (!stream) return send(response, status, "application/json", JSON.stringify(body), headers);
  response.writeHead(status, { "Content-Type": stream.mediaType, ...headers });
  // It fails only if the client has gone.
  await pipeline(inChunks(stream.pieces), response).catch(() => undefined);
}

export class Router {
  private readonly patterns: { route: Route; pattern: string[] }[];

  constructor(routes: readonly Route[]) {
    this.patterns = routes.map((route) => ({ route, pattern: patternOf(route) }));
  }

  has(method: string | undefined, path: string): boolean {
    return this.routesFor(path).some((route) => route.method === method);
  }

  async answer(
    service: ManagementService,
    principal: KeyPrincipal,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const { live } = service.store;
    try {
      const [path, queryText] = splitUrl(request.url);
      const routes = this.routesFor(path);
      if (routes.length === 0) throw new Refusal("not_found", "There is no such route.");
      const route = routes.find(({ method }) => method === request.method);
      if (!route) {
        const allowed = routes.map(({ method }) => method).join(", ");
        return sendProblem(response, problemDocument(405, `This route takes ${allowed}.`), { Allow: allowed });
      }
      const params = paramsIn(path, route);
      // The operation checks this too, but only after the body has been read.
      requirePermission(principal, route.operation.permission);

      const input = await inputOf(route, { request, params }, queryText);
      const result = await route.operation({ ...service, principal }, input);
      const reply = route.reply?.(result) ?? plainReply(route, result);
      await sendReply(response, route.status ?? 200, reply, live.revision);
    } catch (error) {
      const problem = problemOf(error, service.reportFault);
      sendProblem(response, problem, problem.status === 401 ? undefined : headersAt(live.revision));
    }
  }

  /** Those that have this path, whatever their method. */
  private routesFor(path: string): Route[] {
    const segments = segmentsOf(path);
    const fits = (part: string, at: number) => (variableIn(part) ? segments[at] !== "" : part === segments[at]);
    const matching = this.patterns.filter(({ pattern }) => pattern.length === segments.length && pattern.every(fits));
    return matching.map(({ route }) => route);
  }
}
