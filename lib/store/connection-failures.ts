import type pg from "pg";
import { hasCode } from "../base/coded-error";
import { isRefusal, Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { PASSWORD_ESCAPES, unreadableUrl } from "./database-url";

// Each failure to connect, as one line that says what to set, and never shows the password.

const UNTRUSTED_CERTIFICATE = [
  "DEPTH_ZERO_SELF_SIGNED_CERT",
  "SELF_SIGNED_CERT_IN_CHAIN",
  "UNABLE_TO_GET_ISSUER_CERT",
  "UNABLE_TO_GET_ISSUER_CERT_LOCALLY",
  "UNABLE_TO_VERIFY_LEAF_SIGNATURE",
];

function adviceFor(error: unknown, url: string): string | undefined {
  const message = messageOf(error);
  if (UNTRUSTED_CERTIFICATE.some((code) => hasCode(error, code)))
    return "Its certificate is not trusted. In DATABASE_URL, add sslrootcert=FILE, with that certificate or its authority's in PEM, or set sslmode=no-verify to encrypt without checking who answers.";
  if (hasCode(error, "ERR_TLS_CERT_ALTNAME_INVALID"))
    return "In DATABASE_URL, use a host name that the certificate lists, or set sslmode=verify-ca&uselibpqcompat=true&sslrootcert=FILE to check only who signed it.";
  if (message.includes("does not support SSL"))
    return "Turn TLS on in PostgreSQL, or set sslmode=disable in DATABASE_URL.";
  if (/no encryption|SSL off|SSL required/.test(message))
    return "If it takes only TLS connections, add sslmode=verify-full to DATABASE_URL.";
  if (message.includes("unsupported startup parameter"))
    return "A pooler refuses this parameter, so remove it from DATABASE_URL. To choose a schema, use schema=NAME.";
  if (message.includes("authentication failed") && url.includes("%"))
    return `In the password of DATABASE_URL, ${PASSWORD_ESCAPES}.`;
  return undefined;
}

export function cannotConnect(failure: unknown, url: string, { host, port, database = "" }: pg.Client): Refusal {
  const error: unknown = failure instanceof AggregateError ? failure.errors[0] : failure;
  // With an @ and then a / in the password, both the host and the database's name are pieces of it.
  if (database.includes("@"))
    return new Refusal(
      "unavailable",
      `Cannot reach the database. In the password of DATABASE_URL, ${PASSWORD_ESCAPES}.`,
    );
  const cause = messageOf(error)
    .split(/;|\n/)[0]
    ?.replace(/[.:\s]+$/, "");
  const sentences = [`Cannot reach the database at ${host}:${port}/${database}: ${cause}.`, adviceFor(error, url)];
  return new Refusal("unavailable", sentences.filter(Boolean).join(" "));
}

/** pg parses the URL, and reads the files that it names, as it makes a client. */
export function cannotUseUrl(error: unknown): Refusal {
  if (isRefusal(error)) return error;
  if (error instanceof URIError || hasCode(error, "ERR_INVALID_URL")) return unreadableUrl();
  if (error instanceof Error && "syscall" in error)
    return new Refusal("invalid", `DATABASE_URL names a certificate or key that cannot be read (${error.message}).`);
  return new Refusal("invalid", `DATABASE_URL cannot be used: ${messageOf(error)}`);
}
