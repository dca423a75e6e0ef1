import { createServer, type Server } from "node:http";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import pino from "pino";
import { describeApi } from "../api/management/openapi";
import type { ApiService } from "../api/service";
import { needsSetUp } from "../auth/accounts";
import { ApiKeys } from "../auth/keys";
import { SET_UP } from "../auth/principal";
import { isRefusal, Refusal } from "../base/refusal";
import { lastLineOf, messageOf } from "../base/text/phrases";
import { shareRuntime, type Runtime } from "../console/runtime";
import { Documents } from "../jobs/documents";
import { createFirstAdministrator } from "../operations/credentials/create-first-administrator";
import type { Service } from "../operations/kit/operation";
import { rowWriter } from "../store/connect";
import { DecisionLog, QUEUE_LIMITS } from "../store/decision-log";
import { Follower } from "../store/follower";
import { randomToken, storedSecret } from "../store/secrets";
import { startConsole } from "./console-app";
import { dispatcher, type Running } from "./dispatch";
import { listen, originOf } from "./listen";
import { metricsFor } from "./metrics";
import { PACKAGE_ROOT } from "./package-root";
import type { Settings } from "./settings";
import { openStorage } from "./storage";

const DRAIN_TIME = 5000;
/** Left to itself, V8 lets a heap grow to four times what is in use before it collects. */
const HEAP_GROWTH_PERCENT = 30;

/** Prisma puts a query's arguments, which may be secrets, before the line that says what went wrong. */
const causeOf = (error: unknown) => lastLineOf(messageOf(error));

/** Runs the console and the APIs until the process is told to stop. */
export async function serve(settings: Settings, { dev = false } = {}): Promise<void> {
  setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
  const stopSignal = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
  let running: Running | undefined;
  const server = createServer(
    { keepAliveTimeout: 65_000, headersTimeout: 20_000, connectionsCheckingInterval: 5000 },
    dispatcher(() => running),
  );
  const port = await listen(server, settings.host, settings.port);
  const cleanUps: (() => Promise<unknown>)[] = [];
  try {
    const { store, url, revive, close } = await openStorage(settings);
    cleanUps.push(close);
    const log = pino(
      {
        level: settings.logLevel,
        base: undefined,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      process.stderr,
    );
    const keys = new ApiKeys(store.db, settings.apiKey);
    await keys.refresh();
    const follower = new Follower(store, {
      url,
      revive,
      alsoRefresh: () => keys.refresh(),
      maxStaleness: settings.maxStaleness,
      onLost: (error) => log.error({ cause: causeOf(error) }, "Lost the database"),
      onBack: () => log.info("The database is back"),
    });
    cleanUps.push(() => follower.stop());
    const writer = rowWriter(url);
    cleanUps.push(writer.end);
    const decisions = new DecisionLog(store.db, !settings.logsDecisions, QUEUE_LIMITS, writer);
    await decisions.start();
    cleanUps.push(() => decisions.stop());
    const runtime: Runtime & ApiService = {
      store,
      decisions,
      keys,
      documents: new Documents(path.join(PACKAGE_ROOT, "dist", "document-worker.js")),
      publicUrl: settings.publicUrl,
      oidc: settings.oidc,
      outcomes: {},
      authSecret: process.env.NEXTAUTH_SECRET || (await storedSecret(settings.dataDir, "sign-in-secret")),
      setupToken: randomToken(),
      examplesFolder: path.join(PACKAGE_ROOT, "examples"),
      describeApi: () => describeApi(settings.publicUrl ?? ""),
      canDecide: () => follower.canDecide,
      reportFault: (error) =>
        log.error({ cause: causeOf(error), stack: (error as Error)?.stack?.match(/^ +at .*/gm) }, "A request failed"),
    };
    await makeFirstAdministrator(runtime, settings);
    shareRuntime(runtime);
    const consoleApp = await startConsole(settings, port, dev);
    cleanUps.push(consoleApp.close);
    const greeting = await greetingFor(runtime, settings.publicUrl ?? originOf(settings.host, port));
    running = { service: runtime, handleConsole: consoleApp.handle, metrics: metricsFor(runtime), log };
    log.info({ host: settings.host, port, revision: store.live.revision }, "Started");
    console.log(greeting);
    log.info({ signal: await stopSignal }, "Stopping");
  } finally {
    running = undefined;
    await drain(server);
    for (const cleanUp of cleanUps.reverse()) await cleanUp().catch((error) => console.error(messageOf(error)));
  }
}

async function makeFirstAdministrator(service: Service, { firstAdministrator }: Settings): Promise<void> {
  if (!firstAdministrator || !(await needsSetUp(service.store))) return;
  try {
    await createFirstAdministrator({ ...service, principal: SET_UP }, { ...firstAdministrator, name: "Administrator" });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // Being forbidden means that another server has just made it.
    if (error.kind === "invalid")
      throw new Refusal("invalid", `FA_RBAC_ADMIN_${String(error.details.field).toUpperCase()}: ${error.message}`);
  }
}

async function greetingFor({ store, setupToken }: Runtime, origin: string): Promise<string> {
  const lines = [`FA-RBAC is ready at ${origin}`];
  if (await needsSetUp(store)) {
    lines.push(
      "",
      "Open this one-time link to make the first administrator:",
      `  ${origin}/setup?token=${setupToken}`,
      "",
    );
  }
  return lines.join("\n");
}

/** Lets the requests under way finish, for a while. */
async function drain(server: Server): Promise<void> {
  const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
  const closeAll = setTimeout(() => server.closeAllConnections(), DRAIN_TIME);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(closeIdle);
  clearTimeout(closeAll);
}
