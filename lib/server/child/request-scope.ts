import type { RequestListener, ServerResponse } from "node:http";
import { forRequest, type RequestScope } from "../../store/request-scope";

/** Next answers 500 to whatever a page throws. Where the database was the cause, that is no fault of ours. */
function answerTroubleWith503(response: ServerResponse, scope: RequestScope): void {
  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) =>
    Reflect.apply(writeHead, response, [status === 500 && scope.hasDatabaseTrouble ? 503 : status, ...rest]);
}

/** Lets the store know which request a query is for, and when its client has left. */
export function inRequestScope(handle: RequestListener): RequestListener {
  return (request, response) => {
    const leaving = new AbortController();
    const scope: RequestScope = { signal: leaving.signal };
    response.on("close", () => response.writableFinished || leaving.abort());
    answerTroubleWith503(response, scope);
    forRequest(scope, () => handle(request, response));
  };
}
