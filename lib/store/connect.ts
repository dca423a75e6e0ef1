import { Socket } from "node:net";
import pg from "pg";
import { Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { SILENCE_MESSAGE } from "./absence";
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

export function connectionSettings(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: APPLICATION_NAME,
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    stream: trackedSocket,
  };
}

/** One connection of its own. Failing to get it is one clear line, without the password. */
export async function connect(url: string, settings?: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client({ ...connectionSettings(url), ...settings });
  // A broken connection also fails the next query, which is where it is handled.
  client.on("error", () => undefined);
  try {
    await client.connect();
    return client;
  } catch (error) {
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    throw new Refusal(
      "unavailable",
      `Cannot reach the database at ${client.host}:${client.port}/${client.database}: ${cause}.`,
    );
  }
}

/** A connection for a steady stream of rows. Prisma would write each batch as JSON once more, and read it again. */
export function rowWriter(url: string): Executor & { end(): Promise<void> } {
  // As above, a broken connection fails the next query.
  const pool = new pg.Pool({ ...connectionSettings(url), max: 1 }).on("error", () => undefined);
  return { $executeRawUnsafe: (sql, rows) => pool.query(sql, [rows]), end: () => pool.end() };
}
