import { Socket } from "node:net";
import pg from "pg";
import { SILENCE_MESSAGE } from "./absence";
import { cannotConnect, cannotUseUrl } from "./connection-failures";
import { setUpConnection } from "./connection-setup";
import { readDatabaseUrl } from "./database-url";
import type { Executor } from "./tables/bulk";

export const APPLICATION_NAME = "fa-rbac";

const sockets = new Set<Socket>();

function trackedSocket(): Socket {
  const socket = new Socket().once("close", () => sockets.delete(socket));
  sockets.add(socket);
  return socket;
}

/** Fails all that waits for the database. Where packets vanish, TCP would take a quarter of an hour to do so. */
export function dropAllConnections(): void {
  for (const socket of sockets) socket.destroy(new Error(SILENCE_MESSAGE));
}

function connectionSettings(url: string): pg.ClientConfig {
  return {
    connectionString: readDatabaseUrl(url).connectionString,
    application_name: APPLICATION_NAME,
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    stream: trackedSocket,
  };
}

export function poolSettings(url: string): pg.PoolConfig {
  const checked = readDatabaseUrl(url);
  return { ...connectionSettings(url), onConnect: (client) => setUpConnection(client as pg.Client, checked) };
}

function newClient(url: string, settings?: pg.ClientConfig): pg.Client {
  try {
    return new pg.Client({ ...connectionSettings(url), ...settings });
  } catch (error) {
    throw cannotUseUrl(error);
  }
}

/** One connection of its own. Failing to get it is one clear line, without the password. */
export async function connect(url: string, settings?: pg.ClientConfig): Promise<pg.Client> {
  const client = newClient(url, settings);
  // A broken connection also fails the next query, which is where it is handled.
  client.on("error", () => undefined);
  try {
    await client.connect();
    await setUpConnection(client, readDatabaseUrl(url));
    return client;
  } catch (error) {
    client.connection.stream.destroy();
    throw cannotConnect(error, url, client);
  }
}

/** A connection for a steady stream of rows. Prisma would write each batch as JSON once more, and read it again. */
export function rowWriter(url: string): Executor & { end(): Promise<void> } {
  // As above, a broken connection fails the next query.
  const pool = new pg.Pool({ ...poolSettings(url), max: 1 }).on("error", () => undefined);
  return { $executeRawUnsafe: (sql, rows) => pool.query(sql, [rows]), end: () => pool.end() };
}
