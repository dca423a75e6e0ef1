// How an attempt went, in words. Auditors read these, so none repeats the URL, or anything that a receiver wrote.
import { STATUS_CODES } from "node:http";
import { isRecord } from "../base/json";
import { HOW_TO_ALLOW_PRIVATE } from "./address";

export const TIME_LIMIT_SECONDS = 15;
export const GONE = 410;

export const TIMED_OUT = `The receiver did not answer within ${TIME_LIMIT_SECONDS} seconds.`;
export const NOT_PUBLIC = `Nothing was sent, because the receiver's address is not public. ${HOW_TO_ALLOW_PRIVATE}`;
export const NOT_PREPARED =
  "Nothing was sent, because this server could not prepare the message. Its log has the cause.";

export const isSuccess = (status: number) => status >= 200 && status < 300;

function adviceOn(status: number): string {
  if (status >= 300 && status < 400) return "Redirects are not followed, so give the webhook the final URL.";
  if (status === 401 || status === 403) return "Check that it has this webhook's secret, and that the URL is current.";
  if (status === 404 || status === 405) return "Check the URL's path.";
  if (status === GONE) return "That means it wants no more messages.";
  return status === 429 ? "It wants messages more slowly." : "";
}

export function statusInWords(status: number): string {
  const name = STATUS_CODES[status];
  return `The receiver answered ${status}${name ? ` (${name})` : ""}. ${adviceOn(status)}`.trim();
}

const FAILURES: [codes: RegExp, words: string][] = [
  [/^ECONNREFUSED$/, "The connection was refused: nothing is listening at that address and port."],
  [/^(ENOTFOUND|EAI_\w+)$/, "The receiver's host name could not be found."],
  [/^(ECONNRESET|EPIPE)$/, "The receiver closed the connection without answering."],
  [/^(ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN))$/, "The receiver's host cannot be reached from this server."],
  [/^CERT_HAS_EXPIRED$/, "The receiver's TLS certificate has expired."],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, "The receiver's TLS certificate is for another name."],
  [/CERT|^UNABLE_TO_/, "This server does not trust the receiver's TLS certificate."],
  [/^(EPROTO|ERR_SSL_\w+)$/, "A TLS connection could not be made. Check that the receiver speaks HTTPS on that port."],
  [/^HPE_/, "The receiver's answer was not HTTP."],
];

export function errorInWords(error: unknown): string {
  const code = isRecord(error) && typeof error.code === "string" ? error.code : "";
  const known = FAILURES.find(([codes]) => codes.test(code));
  return known?.[1] ?? `The connection failed${code && ` (${code})`}.`;
}
