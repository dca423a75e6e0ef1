import { isUtf8 } from "node:buffer";
import type { IncomingMessage, ServerResponse } from "node:http";
import { requirePermission, type KeyPrincipal } from "../../auth/principal";
import { own } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { decodeJsonBody } from "../../http/json";
import { problemDocument, problemOf } from "../../http/problem";
import { decodeSegment, splitUrl } from "../../http/url";
import { recordRefusal } from "../../operations/scim/record-refusal";
import { SCIM_PATH } from "../../scim/schemas";
import { originFor, readBody } from "../http";
import type { ManagementService } from "../service";
import { scimBodyLimitOf, scimStatusOf, sendScim, sendScimError } from "./protocol";
import { SCIM_ROUTES } from "./routes";

/** The RFC has them, as optional. */
const NOT_OFFERED = ["me", "bulk"];
const WITH_BODY = ["POST", "PUT", "PATCH"];

/** The parser's own message quotes the body, which may hold a password. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position \d+/.exec(String(error))?.[0];
    throw new Refusal("unreadable", `The body is not valid JSON${position ? `, ${position}` : ""}.`);
  }
}

/** A name in the wrong encoding is refused, but must not hide a deactivation. So an update is read all the same. */
async function readJson(request: IncomingMessage, path: string, updatesUser: boolean) {
  const bytes = await readBody(request, scimBodyLimitOf(path));
  if (!updatesUser || isUtf8(bytes)) return { body: parseJson(decodeJsonBody(bytes)) };
  return { body: parseJson(bytes.toString()), fault: new Refusal("unreadable", "The body is not valid UTF-8.") };
}

/** Endpoints match in any case, and a slash too many does no harm. */
function addressIn(path: string) {
  const [first = "", id = "", ...rest] = path.slice(SCIM_PATH.length).split("/").filter(Boolean).map(decodeSegment);
  const endpoint = first.toLowerCase();
  const pattern = id === "" ? endpoint : `${endpoint}/${id === ".search" ? id : "{id}"}`;
  return { endpoint, id, methods: rest.length > 0 ? undefined : own(SCIM_ROUTES, pattern) };
}

export async function answerScim(
  service: ManagementService,
  principal: KeyPrincipal,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const context = { ...service, principal };
  const { method = "GET", headers } = request;
  const [path, queryText] = splitUrl(request.url);
  const revisionHeader = () => ({ "X-Policy-Revision": service.store.live.revision });
  let address: ReturnType<typeof addressIn> | undefined;
  let body: unknown;
  try {
    requirePermission(principal, "directory.provision");
    address = addressIn(path);
    const { endpoint, id, methods } = address;
    if (NOT_OFFERED.includes(endpoint))
      return sendScimError(response, problemDocument(501, "This server does not offer that endpoint."));
    if (!methods) throw new Refusal("not_found", "There is no such endpoint.");
    const answer = own(methods, method);
    const allowed = Object.keys(methods).join(", ");
    if (!answer) return sendScimError(response, problemDocument(405, `This takes ${allowed}.`), { Allow: allowed });

    const updatesUser = endpoint === "users" && method !== "POST";
    const read = WITH_BODY.includes(method) ? await readJson(request, path, updatesUser) : undefined;
    body = read?.body;
    const reply = await answer({
      context,
      baseUrl: originFor(service, request) + SCIM_PATH,
      id,
      query: Object.fromEntries(new URLSearchParams(queryText)),
      body,
      fault: read?.fault,
      preconditions: { ifMatch: headers["if-match"], ifNoneMatch: headers["if-none-match"] },
    });
    sendScim(response, reply.status, reply.body, { ...revisionHeader(), ...reply.headers });
  } catch (error) {
    const problem = problemOf(error, service.reportFault);
    const status = scimStatusOf(problem);
    // Providers ask after what may not exist as a matter of course. Without the database, nothing can be kept.
    if (address && status < 500 && !(status === 404 && method === "GET")) {
      const refusal = { method, endpoint: address.endpoint, id: address.id, body, status, message: problem.detail };
      await recordRefusal(context, refusal).catch(service.reportFault);
    }
    sendScimError(response, problem, revisionHeader());
  }
}
