import type { Server } from "node:http";
import { setFlagsFromString } from "node:v8";
import { messageOf } from "../base/text/phrases";

// What both of the server's processes do as they start and stop.

export const DRAIN_TIME = 5000;

/** Left to itself, V8 lets a heap grow to four times what is in use before it collects. */
export function limitHeapGrowth(percent = 30): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** Gives the name of the first signal that asks this process to stop. */
export function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve(signal));
  });
}

export type Defer = (cleanUp: () => Promise<unknown>) => void;

/** However the work ends, what it deferred is then done, last first. */
export async function withCleanUps(work: (defer: Defer) => Promise<void>): Promise<void> {
  const cleanUps: (() => Promise<unknown>)[] = [];
  try {
    await work((cleanUp) => cleanUps.unshift(cleanUp));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp().catch((error) => console.error(messageOf(error)));
  }
}

/** Lets the requests under way finish, for a while. */
export async function drain(server: Server): Promise<void> {
  const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
  let deadline: NodeJS.Timeout | undefined;
  // Closing alone would wait for ever for an upgraded connection, such as the one that reloads pages in development.
  await new Promise((resolve) => {
    server.close(resolve);
    deadline = setTimeout(() => resolve(undefined), DRAIN_TIME);
  });
  server.closeAllConnections();
  clearInterval(closeIdle);
  clearTimeout(deadline);
}
