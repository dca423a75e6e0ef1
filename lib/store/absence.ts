import { isRecord } from "../base/json";
import { lastLineOf } from "../base/text/phrases";

// Neither Prisma nor pg has one error for a database that is away, so these list all the ways in which they say it.

export const SILENCE_MESSAGE = "The database stopped answering.";

const SOCKET_CODES = /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|ENOTFOUND|EAI_AGAIN)$/;
/** A broken connection, a shutdown or restart, too many connections, a refused sign-in, or no such database. */
const POSTGRES_CODES = /^(08...|57P0[1-5]|53300|28...|3D000)$/;
const PRISMA_CODES = /^(P100[0-38]|P101[017]|P2024|P2037)$/;
const MESSAGES = [
  SILENCE_MESSAGE,
  "Connection terminated",
  "timeout exceeded when trying to connect",
  "Client has encountered a connection error",
  "Unable to start a transaction in the given time",
  "is not currently accepting connections",
];
const ADAPTER_KINDS = ["DatabaseNotReachable", "ConnectionClosed", "SocketTimeout", "TlsConnectionError"];

function hasAbsenceCode(code: unknown): boolean {
  return typeof code === "string" && [SOCKET_CODES, POSTGRES_CODES, PRISMA_CODES].some((codes) => codes.test(code));
}

/** Prisma quotes a query's arguments above its last line, and users' text must not decide this. */
function hasAbsenceMessage(message: unknown): boolean {
  return typeof message === "string" && MESSAGES.some((known) => lastLineOf(message).includes(known));
}

/** An error, and all those that Prisma, pg and Node have wrapped in it. */
function layersOf(error: unknown): Record<string, unknown>[] {
  if (!isRecord(error)) return [];
  const wrapped = isRecord(error.meta) ? error.meta.driverAdapterError : undefined;
  const gathered = Array.isArray(error.errors) ? error.errors : [];
  return [error, ...[error.cause, wrapped, ...gathered].flatMap(layersOf)];
}

/** Whether an error means that the database cannot be reached, as against a fault in what was asked of it. */
export function isDatabaseAway(error: unknown): boolean {
  return layersOf(error).some(
    ({ code, originalCode, message, kind }) =>
      hasAbsenceCode(code) ||
      hasAbsenceCode(originalCode) ||
      hasAbsenceMessage(message) ||
      ADAPTER_KINDS.includes(kind as string),
  );
}

const WRITE_REFUSALS = new Map<unknown, string>([
  ["25006", "The database is read-only"],
  ["53100", "The database's disk is full"],
]);

/** Why the database takes no writes at all, if that is what an error means. */
export function whyWritesAreRefused(error: unknown): string | undefined {
  const codes = layersOf(error).flatMap(({ code, originalCode }) => [code, originalCode]);
  return WRITE_REFUSALS.get(codes.find((code) => WRITE_REFUSALS.has(code)));
}
