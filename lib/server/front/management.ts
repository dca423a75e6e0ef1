import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Logger } from "pino";
import { identify, sendProblem } from "../../api/http";
import { DESCRIPTION_PATH, MANAGEMENT_PREFIX, Router } from "../../api/management/router";
import { CREDENTIAL_ROUTES } from "../../api/management/routes/credentials";
import { SESSION_ROUTES } from "../../api/management/routes/sessions";
import { isScimPath, sendScimError } from "../../api/scim/protocol";
import type { ManagementService } from "../../api/service";
import { Refusal } from "../../base/refusal";
import { CLIENT_ADDRESS_HEADER } from "../../console/runtime";
import { bodyTooLarge } from "../../http/body";
import { problemOf } from "../../http/problem";
import { Documents } from "../../jobs/documents";
import { PRINCIPAL_HEADER } from "../link";
import type { Settings } from "../settings";
import { sendUnavailablePage, wantsPage } from "../unavailable-page";
import { bodyLimitOf } from "./body-limits";
import { clientAddress } from "./client-address";
import type { ConsoleAddress, ConsoleProcess } from "./console-process";
import type { Deciding } from "./deciding";
import { makeFirstAdministrator, needsInvitation } from "./first-administrator";
import { discardBody, proxy, proxyUpgrade } from "./proxy";

// The front's share of all that is not a decision: it checks keys and sizes, and passes requests on.

export type PassOn = (request: IncomingMessage, response: ServerResponse, path: string) => Promise<void>;

interface Parts {
  server: Server;
  service: Deciding;
  child: ConsoleProcess;
  settings: Settings;
  log: Logger;
}

const LONGEST_WAIT_FOR_CONSOLE = 30_000;

const isForPrograms = (path: string) => path.startsWith(MANAGEMENT_PREFIX) || isScimPath(path);

export async function startManagement(parts: Parts): Promise<{ passOn: PassOn; needsInvitation: boolean }> {
  const { server, service, child, settings } = parts;
  const managed = { ...service, documents: new Documents() };
  await makeFirstAdministrator(managed, settings);
  if (child.isInDevelopment)
    server.on("upgrade", async (request, socket, head) => {
      socket.on("error", () => undefined);
      const address = await child.address;
      if (address) proxyUpgrade(request, socket, head, address);
      else socket.destroy();
    });
  return { passOn: passingOn(managed, parts), needsInvitation: await needsInvitation(service.store, settings) };
}

function passingOn(managed: ManagementService, { service, child, settings, log }: Parts): PassOn {
  const router = new Router([...SESSION_ROUTES, ...CREDENTIAL_ROUTES].filter(({ isUrgent }) => isUrgent));
  return async (request, response, path) => {
    logWhenDone(log, request, response, path);
    try {
      const needsKey = isForPrograms(path) && path !== DESCRIPTION_PATH;
      const principal = needsKey ? identify(service, request) : undefined;
      if (principal && !isScimPath(path) && router.has(request.method, path))
        return await router.answer(managed, principal, request, response);

      const bodyLimit = bodyLimitOf(request.method, path);
      if (Number(request.headers["content-length"]) > bodyLimit) throw bodyTooLarge(bodyLimit);
      const address = await addressOf(child);
      if (response.destroyed) return;
      // The key is looked up again, since it may have been revoked during the wait.
      request.headers[PRINCIPAL_HEADER] = needsKey
        ? encodeURIComponent(JSON.stringify(identify(service, request)))
        : "";
      request.headers[CLIENT_ADDRESS_HEADER] = clientAddress(request, settings.trustedProxies);
      await proxy(request, response, address, bodyLimit);
    } catch (error) {
      if (request.readableFlowing === null) discardBody(request);
      const problem = problemOf(error, service.reportFault);
      if (isScimPath(path)) return sendScimError(response, problem);
      if (problem.status === 503 && wantsPage(request)) return sendUnavailablePage(response, RESTARTING);
      const headers = problem.status === 401 ? undefined : { "X-Policy-Revision": service.store.live.revision };
      sendProblem(response, problem, headers);
    }
  };
}

const RESTARTING = {
  title: "The console is starting",
  text: "Applications are still getting their decisions. This page tries again by itself.",
};

/** Waits for a child that is starting, since that takes only moments unless the policy is very large. */
async function addressOf(child: ConsoleProcess): Promise<ConsoleAddress> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), LONGEST_WAIT_FOR_CONSOLE)),
  );
  const address = await Promise.race([child.address, tooLate]);
  clearTimeout(timer);
  if (!address) throw new Refusal("unavailable", "The console process is starting. Try again shortly.");
  return address;
}

/** Without the query, which may hold the set-up token, and without a session's id. */
function logWhenDone(log: Logger, { method }: IncomingMessage, response: ServerResponse, path: string): void {
  const startedAt = Date.now();
  const level = isForPrograms(path) && method !== "GET" ? "info" : "debug";
  if (!log.isLevelEnabled(level)) return;
  const shownPath = path.replace(/(\/sessions\/)[^/]+/, "$1…");
  response.on("close", () =>
    log[level](
      { method, path: shownPath, status: response.statusCode, milliseconds: Date.now() - startedAt },
      "Request",
    ),
  );
}
