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

/** Whether an error means that the database cannot be reached, as against a fault in what was asked of it. */
export function isDatabaseAway(error: unknown): boolean {
  if (!isRecord(error)) return false;
  if (hasAbsenceCode(error.code) || hasAbsenceCode(error.originalCode)) return true;
  if (hasAbsenceMessage(error.message) || ADAPTER_KINDS.includes(error.kind as string)) return true;
  const wrapped = isRecord(error.meta) ? error.meta.driverAdapterError : undefined;
  const gathered = Array.isArray(error.errors) ? error.errors : [];
  return [error.cause, wrapped, ...gathered].some(isDatabaseAway);
}
