import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { describeApi } from "../../api/management/openapi";
import { shareRuntime, type Runtime } from "../../console/runtime";
import { startChores } from "../../governance/chores";
import { Documents } from "../../jobs/documents";
import { Follower } from "../../store/follower";
import { openStore } from "../../store/open";
import { storedSecret } from "../../store/secrets";
import { WebhookDispatcher } from "../../webhooks/dispatcher";
import { drain, limitHeapGrowth, withCleanUps } from "../lifetime";
import { LONGEST_HEAD, type ConsoleTerms } from "../link";
import { originOf } from "../listen";
import { absenceReporters, faultReporter, openLog } from "../logger";
import { PACKAGE_ROOT } from "../package-root";
import { readSettings } from "../settings";
import { MIGRATIONS_FOLDER } from "../storage";
import { consoleDispatcher } from "./dispatch";
import type { FrontLink } from "./front-link";
import { startNext } from "./next-app";

/** The front keeps the clock on its clients, and holds its connections to this process open. */
const HTTP_SETTINGS = {
  keepAliveTimeout: 0,
  headersTimeout: 0,
  requestTimeout: 0,
  maxHeaderSize: LONGEST_HEAD,
  requireHostHeader: false,
};

/** Runs the console and the management API, on an engine and connections of their own, until told to stop. */
export function serveConsole(terms: ConsoleTerms, front: FrontLink): Promise<void> {
  limitHeapGrowth();
  const settings = readSettings(process.env);
  const log = openLog(settings.logLevel, "console");
  return withCleanUps(async (defer) => {
    const url = terms.databaseUrl;
    const store = await openStore({ url, sessionLimits: settings.sessionLimits, migrationsFolder: MIGRATIONS_FOLDER });
    defer(store.close);
    const follower = new Follower(store, { url, ...absenceReporters(log) });
    defer(() => follower.stop());
    const webhooks = new WebhookDispatcher(store, {
      allowsPrivate: settings.allowsPrivateWebhooks,
      onFault: (cause) => log.error({ cause }, "Webhooks could not be delivered"),
    });
    defer(() => webhooks.stop());
    const origin = settings.publicUrl ?? originOf(settings.host, terms.port);
    defer(
      startChores(store, { mail: settings.mail, origin, onFault: (message, cause) => log.error({ cause }, message) }),
    );

    const runtime: Runtime = {
      store,
      decider: front.decider,
      documents: new Documents(path.join(PACKAGE_ROOT, "dist", "document-worker.js")),
      allowsPrivateWebhooks: settings.allowsPrivateWebhooks,
      publicUrl: settings.publicUrl,
      oidc: settings.oidc,
      sendsMail: settings.mail !== undefined,
      authSecret: process.env.NEXTAUTH_SECRET || (await storedSecret(settings.dataDir, "sign-in-secret")),
      setupToken: terms.setupToken,
      examplesFolder: path.join(PACKAGE_ROOT, "examples"),
      describeApi: () => describeApi(settings.publicUrl ?? ""),
      reportFault: faultReporter(log),
      reportWarning: (message, cause) => log.warn({ cause }, message),
    };
    shareRuntime(runtime);
    const next = await startNext(settings, terms.port, terms.dev);
    defer(next.close);

    const server = createServer(HTTP_SETTINGS, consoleDispatcher(runtime, terms.secret, next.handle, follower));
    await once(server.listen(terms.socketPath), "listening");
    defer(() => drain(server));
    front.beat();
    await front.tell({ kind: "ready" });
    await front.stopped;
  });
}
