import { AUTHZEN_PREFIX, handleAuthzen } from "../api/authzen";
import { send, splitUrl } from "../api/http";
import { handleManagement, MANAGEMENT_PREFIX, sendProblem } from "../api/management/router";
import { problemDocument } from "../api/problem";
import type { Service } from "../api/service";
import type { Handler } from "./console-app";

export interface Running {
  service: Service;
  handleConsole: Handler;
}

/** The APIs are answered here, on plain node:http: going through Next would cost most of their speed. */
export function dispatcher(current: () => Running | undefined): Handler {
  return (request, response) => {
    const running = current();
    const url = request.url ?? "/";
    if (running && url.startsWith(AUTHZEN_PREFIX)) return handleAuthzen(running.service, request, response);
    const [path] = splitUrl(url);
    if (path === "/healthz" || (path === "/readyz" && running?.service.canDecide())) {
      return send(response, 200, "application/json", '{"status":"ok"}');
    }
    if (!running) return sendProblem(response, problemDocument(503, "The server is starting or stopping."));
    if (path === "/readyz") return sendProblem(response, problemDocument(503, "The server has lost its database."));
    if (path.startsWith(MANAGEMENT_PREFIX)) return handleManagement(running.service, request, response);
    return running.handleConsole(request, response);
  };
}
