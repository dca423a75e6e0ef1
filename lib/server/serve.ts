import { createServer, type Server } from "node:http";
import path from "node:path";
import { createFirstAdministrator, hasAccounts } from "../auth/accounts";
import { shareRuntime, type Runtime } from "../console/runtime";
import { DecisionLog } from "../store/decision-log";
import { Follower } from "../store/follower";
import { isRefusal, Refusal } from "../store/refusal";
import { randomToken, storedSecret } from "../store/secrets";
import type { Store } from "../store/store";
import { messageOf } from "../text/phrases";
import { startConsole } from "./console-app";
import { dispatcher, type Running } from "./dispatch";
import { listen, originOf } from "./listen";
import { PACKAGE_ROOT } from "./package-root";
import type { Settings } from "./settings";
import { openStorage } from "./storage";

const DRAIN_TIME = 5000;

/** Runs the console and the APIs until the process is told to stop. */
export async function serve(settings: Settings, { dev = false } = {}): Promise<void> {
  const stopSignal = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
  let running: Running | undefined;
  const server = createServer(
    { keepAliveTimeout: 65_000 },
    dispatcher(() => running),
  );
  const port = await listen(server, settings.host, settings.port);
  const cleanUps: (() => Promise<unknown>)[] = [];
  try {
    const { store, url, revive, close } = await openStorage(settings);
    cleanUps.push(close);
    await makeFirstAdministrator(store, settings);
    const follower = new Follower(store, {
      url,
      revive,
      maxStaleness: settings.maxStaleness,
      onLost: (error) => console.error(`Lost the database: ${messageOf(error).trim().split("\n").at(-1)}`),
      onBack: () => console.error("The database is back."),
    });
    cleanUps.push(() => follower.stop());
    const decisions = new DecisionLog(store.db, !settings.logsDecisions);
    await decisions.start();
    cleanUps.push(() => decisions.stop());
    const runtime: Runtime = {
      store,
      decisions,
      apiKey: settings.apiKey,
      authSecret: process.env.NEXTAUTH_SECRET || (await storedSecret(settings.dataDir, "sign-in-secret")),
      setupToken: randomToken(),
      examplesFolder: path.join(PACKAGE_ROOT, "examples"),
      canDecide: () => follower.canDecide,
      reportFault: (error) => console.error(error),
    };
    shareRuntime(runtime);
    const consoleApp = await startConsole(settings, port, dev);
    cleanUps.push(consoleApp.close);
    const greeting = await greetingFor(runtime, settings.publicUrl ?? originOf(settings.host, port));
    running = { service: runtime, handleConsole: consoleApp.handle };
    console.log(greeting);
    await stopSignal;
  } finally {
    running = undefined;
    await drain(server);
    for (const cleanUp of cleanUps.reverse()) await cleanUp().catch((error) => console.error(messageOf(error)));
  }
}

async function makeFirstAdministrator({ db }: Store, { firstAdministrator }: Settings): Promise<void> {
  if (!firstAdministrator || (await hasAccounts(db))) return;
  try {
    await createFirstAdministrator(db, { ...firstAdministrator, name: "Administrator" });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // Being forbidden means that another server has just made it.
    if (error.kind === "invalid")
      throw new Refusal("invalid", `FA_RBAC_ADMIN_${String(error.details.field).toUpperCase()}: ${error.message}`);
  }
}

async function greetingFor({ store, setupToken, apiKey }: Runtime, origin: string): Promise<string> {
  const lines = [`FA-RBAC is ready at ${origin}`];
  if (apiKey === undefined) lines.push("To use the APIs, start it with FA_RBAC_API_KEY set.");
  if (!(await hasAccounts(store.db))) {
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
