import { existsSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { Refusal } from "../../base/refusal";
import { messageOf } from "../../base/text/phrases";
import { APPLICATION_NAME, connect } from "../connect";
import { storedSecret } from "../secrets";
import { Cluster, SUPERUSER } from "./cluster";

export interface EmbeddedDatabase {
  url: string;
  /** Starts it again on the same port if it has died. */
  revive(): Promise<void>;
  /** Stops it, unless another FA-RBAC process is using it. */
  release(): Promise<void>;
}

const LEASE_NAME = `${APPLICATION_NAME} lease`;
const MOST_FAILED_STARTS = 4;
const LONGEST_RECOVERY = 120_000;

const clusterFolder = (dataDir: string) => path.join(dataDir, "postgres");
export const hasEmbeddedDatabase = (dataDir: string) => existsSync(clusterFolder(dataDir));

/** Starts the PostgreSQL in the data folder, making it if need be, or joins it where it is already running. */
export async function launchEmbedded(dataDir: string): Promise<EmbeddedDatabase> {
  const password = await storedSecret(dataDir, "postgres-password");
  const urlFor = (port: number) => `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  let cluster: Cluster;
  try {
    cluster = await Cluster.at(clusterFolder(dataDir));
    await cluster.createIfMissing(password);
  } catch (error) {
    throw cannotStart(error);
  }
  // Each process holds one connection for as long as it needs the server.
  let { lease, port } = await join(cluster, urlFor);
  return {
    url: urlFor(port),
    async revive() {
      void lease.end();
      ({ lease, port } = await join(cluster, urlFor, port));
    },
    async release() {
      const others = await lease
        .query("SELECT 1 FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()", [LEASE_NAME])
        .catch(() => undefined);
      await lease.end();
      if (others?.rowCount === 0) await cluster.stop();
    },
  };
}

/** Tries again and again, since another process may be starting or stopping the same server. */
async function join(
  cluster: Cluster,
  urlFor: (port: number) => string,
  wantedPort?: number,
): Promise<{ lease: pg.Client; port: number }> {
  const deadline = Date.now() + LONGEST_RECOVERY;
  for (let failedStarts = 0; ; await sleep(250)) {
    const runningPort = await cluster.runningPort();
    const port = runningPort ?? wantedPort ?? (await freePort());
    try {
      if (runningPort === undefined) await cluster.start(port);
      return { lease: await connect(urlFor(port), { application_name: LEASE_NAME }), port };
    } catch (error) {
      if (runningPort === undefined && ++failedStarts >= MOST_FAILED_STARTS)
        throw cannotStart((await cluster.lastLogLine()) || error);
      if (Date.now() > deadline || /password authentication/.test(messageOf(error))) throw error;
    }
  }
}

function cannotStart(cause: unknown): Refusal {
  const detail = messageOf(cause).trim().split("\n")[0];
  return new Refusal(
    "unavailable",
    `Cannot start the embedded PostgreSQL (${detail}). Set DATABASE_URL to use your own.`,
  );
}

export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().on("error", reject);
    probe.listen(0, "127.0.0.1", () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}
