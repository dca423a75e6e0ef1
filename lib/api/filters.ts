import type { IncomingMessage, ServerResponse } from "node:http";
import { requirePermission } from "../auth/principal";
import { problemOf } from "../http/problem";
import { Documents } from "../jobs/documents";
import type { Decider } from "../operations/kit/decider";
import { reachRevision, requireFreshPolicy } from "./authzen/decide";
import { identify, sendProblem } from "./http";
import { MANAGEMENT_PREFIX, Router } from "./management/router";
import { FILTER_ROUTE } from "./management/routes/filters";
import type { DecisionService } from "./service";

export const FILTERS_PATH = MANAGEMENT_PREFIX + FILTER_ROUTE.path.slice(1);

const router = new Router([FILTER_ROUTE]);
const documents = new Documents();

/** A filter is a decision about many objects, so the deciding process answers it, on the same terms. */
export async function handleFilter(
  service: DecisionService & { decider: Decider },
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { "x-request-id": requestId, "x-min-revision": leastRevision } = request.headers;
  if (requestId !== undefined) response.setHeader("X-Request-ID", requestId);
  try {
    const principal = identify(service, request);
    requirePermission(principal, FILTER_ROUTE.operation.permission);
    if (leastRevision !== undefined) await reachRevision(service, String(leastRevision));
    requireFreshPolicy(service);
    await router.answer({ ...service, documents }, principal, request, response);
  } catch (error) {
    const problem = problemOf(error, service.reportFault);
    const headers = problem.status === 401 ? undefined : { "X-Policy-Revision": service.store.live.revision };
    sendProblem(response, problem, headers);
  }
}
