import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Registry } from "prom-client";
import { AUTHZEN_PREFIX, handleAuthzen, METADATA_PATH, metadataFor, sendAuthzenError } from "../../api/authzen/handler";
import { FILTERS_PATH, handleFilter } from "../../api/filters";
import { identify, originFor, send, sendProblem } from "../../api/http";
import { isScimPath, sendScimError } from "../../api/scim/protocol";
import { requirePermission } from "../../auth/principal";
import { problemDocument, problemOf } from "../../http/problem";
import { splitUrl } from "../../http/url";
import type { Deciding } from "./deciding";
import type { PassOn } from "./management";

export interface Running {
  service: Deciding;
  metrics: Registry;
  /** Absent on a server that only decides. */
  passOn?: PassOn;
}

const ONLY_DECIDES = "This server only decides. The console and the management API are on one that runs in full.";

/** Decisions are answered here, on plain node:http: going through Next would cost most of their speed. */
export function dispatcher(current: () => Running | undefined): RequestListener {
  return (request, response) => {
    const running = current();
    const url = request.url ?? "/";
    if (running && url.startsWith(AUTHZEN_PREFIX)) return handleAuthzen(running.service, request, response);
    const [path] = splitUrl(url);
    if (path === "/healthz" || (path === "/readyz" && running?.service.canDecide()))
      return send(response, 200, "application/json", '{"status":"ok"}');
    if (!running) return sendNotRunning(response, url);
    if (path === "/readyz") return sendProblem(response, problemDocument(503, "The server has lost its database."));
    if (path === METADATA_PATH)
      return send(response, 200, "application/json", JSON.stringify(metadataFor(originFor(running.service, request))));
    if (path === FILTERS_PATH) return handleFilter(running.service, request, response);
    if (path === "/metrics") return sendMetrics(running, request, response);
    if (!running.passOn) return sendProblem(response, problemDocument(404, ONLY_DECIDES, { code: "not_found" }));
    return running.passOn(request, response, path);
  };
}

function sendNotRunning(response: ServerResponse, url: string): void {
  const problem = problemDocument(503, "The server is starting or stopping.");
  if (url.startsWith(AUTHZEN_PREFIX)) sendAuthzenError(response, problem);
  else if (isScimPath(url)) sendScimError(response, problem);
  else sendProblem(response, problem);
}

async function sendMetrics(
  { service, metrics }: Running,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    requirePermission(identify(service, request), "metrics.read");
    send(response, 200, metrics.contentType, await metrics.metrics());
  } catch (error) {
    sendProblem(response, problemOf(error, service.reportFault));
  }
}
