// What both of the server's processes need to know of SCIM over HTTP.
import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import { headersFor, type ProblemDocument } from "../../http/problem";
import { LIMITS, MEGABYTE } from "../../policy/limits";
import { SCIM_PATH } from "../../scim/schemas";
import { send } from "../http";

export const isScimPath = (path: string) => path === SCIM_PATH || path.startsWith(`${SCIM_PATH}/`);

/** A group comes with all its members, and a deactivation must be found even beside a picture that is too large. */
const LARGE_BODY_BYTES = 32 * MEGABYTE;

export function scimBodyLimitOf(path: string): number {
  return /^\/+(groups(\/|$)|users\/[^/.])/i.test(path.slice(SCIM_PATH.length)) ? LARGE_BODY_BYTES : LIMITS.requestBytes;
}

export function sendScim(response: ServerResponse, status: number, body?: object, more?: OutgoingHttpHeaders): void {
  const headers = { "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", ...more };
  if (body) send(response, status, "application/scim+json", JSON.stringify(body), headers);
  else response.writeHead(status, headers).end();
}

/** SCIM has no 422. Providers take any 409 for a name in use, so they are told to repeat a change that only lost a race. */
export function scimStatusOf({ status, scimType }: ProblemDocument): number {
  if (status === 422) return 400;
  return status === 409 && scimType === undefined ? 503 : status;
}

export function sendScimError(response: ServerResponse, problem: ProblemDocument, more?: OutgoingHttpHeaders): void {
  const status = scimStatusOf(problem);
  const ofBadRequest = problem.code === "unreadable" ? "invalidSyntax" : "invalidValue";
  const body = {
    schemas: ["urn:ietf:params:scim:api:messages:2.0:Error"],
    status: String(status),
    scimType: problem.scimType ?? (status === 400 ? ofBadRequest : undefined),
    detail: problem.detail,
  };
  sendScim(response, status, body, { ...headersFor({ ...problem, status }), ...more });
}
