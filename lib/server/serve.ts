import { createServer } from "node:http";
import { randomToken } from "../store/secrets";
import { ConsoleProcess } from "./front/console-process";
import { startDeciding } from "./front/deciding";
import { dispatcher, type Running } from "./front/dispatch";
import { metricsFor } from "./front/metrics";
import { favourShortPauses } from "./front/responsiveness";
import { drain, limitHeapGrowth, stopSignal, withCleanUps } from "./lifetime";
import { listen, originOf } from "./listen";
import { openLog } from "./logger";
import type { Settings } from "./settings";
import { reachDatabase } from "./storage";

export interface ServeOptions {
  dev?: boolean;
  decisionsOnly?: boolean;
}

/**
 * Runs the server until it is told to stop. This process is the front: it has the port, and decides.
 * The console and the management API run in a child, so that nothing done there can stall or crash a decision.
 */
export async function serve(settings: Settings, { dev = false, decisionsOnly = false }: ServeOptions = {}) {
  limitHeapGrowth();
  const stopped = stopSignal();
  const log = openLog(settings.logLevel, "decisions");
  let running: Running | undefined;
  const server = createServer(
    { keepAliveTimeout: 65_000, headersTimeout: 20_000, connectionsCheckingInterval: 5000 },
    dispatcher(() => running),
  );
  const port = await listen(server, settings.host, settings.port);
  const origin = settings.publicUrl ?? originOf(settings.host, port);

  await withCleanUps(async (defer) => {
    let child: ConsoleProcess | undefined;
    try {
      const database = await reachDatabase(settings);
      defer(database.release);
      // Each process loads the policy for itself, and both do so at once.
      const setupToken = randomToken();
      const starting = startDeciding(settings, database, log, defer);
      const terms = { databaseUrl: database.url, port, setupToken, dev };
      child = decisionsOnly ? undefined : new ConsoleProcess(terms, starting, log);
      const service = await starting;

      // A server that only decides never loads this.
      const management =
        child &&
        (await (await import("./front/management")).startManagement({ server, service, child, settings, log }));
      favourShortPauses();
      running = { service, passOn: management?.passOn, metrics: metricsFor(service, child) };
      await child?.started;

      log.info({ host: settings.host, port, revision: service.store.live.revision }, "Started");
      console.log(greeting(origin, management?.needsInvitation ? setupToken : undefined));
      log.info({ signal: await stopped }, "Stopping");
    } finally {
      running = undefined;
      child?.restartNoMore();
      await drain(server);
      await child?.stop();
    }
  });
}

function greeting(origin: string, setupToken: string | undefined): string {
  const ready = `FA-RBAC is ready at ${origin}`;
  if (setupToken === undefined) return ready;
  return `${ready}\n\nOpen this one-time link to make the first administrator:\n  ${origin}/setup?token=${setupToken}\n`;
}
