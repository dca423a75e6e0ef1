import type { IncomingMessage, RequestListener } from "node:http";
import { originFor, send } from "../../api/http";
import { describeApi } from "../../api/management/openapi";
import { DESCRIPTION_PATH, MANAGEMENT_PREFIX, Router } from "../../api/management/router";
import { ROUTES } from "../../api/management/routes/index";
import { answerScim } from "../../api/scim/handler";
import { isScimPath } from "../../api/scim/protocol";
import type { ManagementService } from "../../api/service";
import type { KeyPrincipal } from "../../auth/principal";
import { sameSecret } from "../../auth/tokens";
import { splitUrl } from "../../http/url";
import { PRINCIPAL_HEADER, SECRET_HEADER } from "../link";
import { sendUnavailablePage, wantsPage } from "../unavailable-page";
import { inRequestScope } from "./request-scope";

const DATABASE_AWAY = {
  title: "The database cannot be reached",
  text: "The console needs it for every page, and decisions soon stop without it. This page tries again by itself, and the server's log has the cause.",
};

function principalOf({ headers }: IncomingMessage): KeyPrincipal {
  return JSON.parse(decodeURIComponent(String(headers[PRINCIPAL_HEADER])));
}

/** Answers what the front passes on. The front has checked the API key, where a route needs one. */
export function consoleDispatcher(
  service: ManagementService,
  secret: string,
  handleWithNext: RequestListener,
  follower: { hasLostDatabase: boolean },
): RequestListener {
  const router = new Router(ROUTES);
  return inRequestScope((request, response) => {
    const { headers } = request;
    if (!sameSecret(String(headers[SECRET_HEADER]), secret)) return request.socket.destroy();
    delete headers[SECRET_HEADER];

    const [path] = splitUrl(request.url);
    if (isScimPath(path)) return answerScim(service, principalOf(request), request, response);
    if (!path.startsWith(MANAGEMENT_PREFIX)) {
      if (follower.hasLostDatabase && wantsPage(request)) return sendUnavailablePage(response, DATABASE_AWAY);
      return handleWithNext(request, response);
    }
    if (path === DESCRIPTION_PATH)
      return send(response, 200, "application/json", JSON.stringify(describeApi(originFor(service, request))));
    return router.answer(service, principalOf(request), request, response);
  });
}
