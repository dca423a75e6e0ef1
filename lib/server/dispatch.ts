import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "pino";
import type { Registry } from "prom-client";
import { AUTHZEN_PREFIX, handleAuthzen, METADATA_PATH, metadataFor } from "../api/authzen/handler";
import { identify, originFor, send, sendProblem } from "../api/http";
import { handleManagement, MANAGEMENT_PREFIX } from "../api/management/router";
import type { ApiService } from "../api/service";
import { requirePermission } from "../auth/principal";
import { problemDocument, problemOf } from "../http/problem";
import { splitUrl } from "../http/url";
import type { Handler } from "./console-app";

export interface Running {
  service: ApiService;
  handleConsole: Handler;
  metrics: Registry;
  log: Logger;
}

/** The APIs are answered here, on plain node:http: going through Next would cost most of their speed. */
export function dispatcher(current: () => Running | undefined): Handler {
  return (request, response) => {
    const running = current();
    const url = request.url ?? "/";
    if (running && url.startsWith(AUTHZEN_PREFIX)) return handleAuthzen(running.service, request, response);
    const [path] = splitUrl(url);
    if (path === "/healthz" || (path === "/readyz" && running?.service.canDecide()))
      return send(response, 200, "application/json", '{"status":"ok"}');
    if (!running) return sendProblem(response, problemDocument(503, "The server is starting or stopping."));
    if (path === "/readyz") return sendProblem(response, problemDocument(503, "The server has lost its database."));
    if (path === METADATA_PATH)
      return send(response, 200, "application/json", JSON.stringify(metadataFor(originFor(running.service, request))));
    if (path === "/metrics") return sendMetrics(running, request, response);
    logWhenDone(running.log, request, response, path);
    return path.startsWith(MANAGEMENT_PREFIX)
      ? handleManagement(running.service, request, response)
      : running.handleConsole(request, response);
  };
}

/** Without the query, which may hold the set-up token, and without a session's id. */
function logWhenDone(log: Logger, { method }: IncomingMessage, response: ServerResponse, path: string): void {
  const startedAt = Date.now();
  const level = path.startsWith(MANAGEMENT_PREFIX) && method !== "GET" ? "info" : "debug";
  if (!log.isLevelEnabled(level)) return;
  response.on("close", () =>
    log[level](
      {
        method,
        path: path.replace(/(\/sessions\/)[^/]+/, "$1…"),
        status: response.statusCode,
        milliseconds: Date.now() - startedAt,
      },
      "Request",
    ),
  );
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
