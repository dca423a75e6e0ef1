import { Refusal } from "../base/refusal";
import { quote } from "../base/text/phrases";

/** What DATABASE_URL says, checked. No message here may repeat the part in which the password could be. */
export interface DatabaseUrl {
  /** The URL as pg is to have it. */
  connectionString: string;
  parameters: URLSearchParams;
  /** Without one, the role's own search_path decides. */
  schema: string | undefined;
  /** How long one query of a search may take. */
  searchSeconds: number;
}

export const PASSWORD_ESCAPES = "write # as %23, / as %2F, ? as %3F, % as %25 and @ as %40";

const URL_PARTS = /^(?<scheme>[^/]*\/\/)(?<authority>[^/?#]*)(?<path>[^?#]*)\??(?<query>[^#]*)(?<fragment>.*)$/s;
const MAY_HOLD_AT_SIGN = /^(user|password|host|schema|options|application_name|ssl\w+)=/;
const SEARCH_SECONDS = { usual: 30, most: 86_400 };
const LONGEST_NAME_BYTES = 63;
/** pg verifies the certificate in these modes too, but warns that a later version of it will not. */
const VERIFYING_MODES = ["prefer", "require", "verify-ca"];

export function unreadableUrl(): Refusal {
  return new Refusal(
    "invalid",
    `DATABASE_URL is not a URL such as postgresql://user:password@host:5432/database. In the password, ${PASSWORD_ESCAPES}.`,
  );
}

/** The parts stay as they were written, because pg takes some URLs that the URL class would change or refuse. */
function partsOf(url: string) {
  const { scheme, authority = "", path = "", query = "", fragment = "" } = URL_PARTS.exec(url)?.groups ?? {};
  if (scheme === undefined) throw unreadableUrl();
  return { scheme, authority, path, pairs: query.split("&").filter(Boolean), fragment };
}

/** A #, / or ? ends the host's part early. pg would then take the password for a port or a database, and show it. */
function hasCutPassword(url: string): boolean {
  const { authority, path, pairs, fragment } = partsOf(url);
  if (fragment.includes("@") || (fragment !== "" && pairs.at(-1)?.startsWith("password="))) return true;
  if (pairs.some((pair) => pair.includes("@") && !MAY_HOLD_AT_SIGN.test(pair))) return true;
  // After a user and a host, an @ may be part of the database's name.
  return path.includes("@") && (!authority.includes("@") || /@.*[/:]/.test(path));
}

function checkSchemaName(name: string): void {
  const refuse = (why: string) => new Refusal("invalid", `DATABASE_URL names the schema ${quote(name)}, ${why}.`);
  if (Buffer.byteLength(name) > LONGEST_NAME_BYTES) throw refuse(`which is longer than ${LONGEST_NAME_BYTES} bytes`);
  if (name.includes("\0")) throw refuse("which holds a NUL character");
  if (name.startsWith("pg_") || name === "$user") throw refuse("which PostgreSQL reserves");
}

function searchSecondsIn(parameters: URLSearchParams): number {
  const seconds = Number(parameters.get("search_timeout") ?? SEARCH_SECONDS.usual);
  if (seconds > 0 && seconds <= SEARCH_SECONDS.most) return seconds;
  throw new Refusal(
    "invalid",
    `In DATABASE_URL, search_timeout must be a number of seconds above 0, up to ${SEARCH_SECONDS.most}.`,
  );
}

/** Sets parameters of a URL, and removes those given as undefined. */
export function withParameters(url: string, changes: Record<string, string | undefined>): string {
  const { scheme, authority, path, pairs } = partsOf(url);
  const kept = pairs.filter((pair) => !Object.hasOwn(changes, pair.split("=")[0] ?? ""));
  const added = Object.entries(changes).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  );
  const query = [...kept, ...added].join("&");
  return scheme + authority + path + (query && `?${query}`);
}

function tlsParameters(given: URLSearchParams): Record<string, string | undefined> {
  // To libpq this means the usual authorities, and pg would look for a file of that name.
  if (given.get("sslrootcert") === "system") return { sslrootcert: undefined, sslmode: "verify-full" };
  const isVerifying = VERIFYING_MODES.includes(given.get("sslmode") ?? "") && given.get("uselibpqcompat") !== "true";
  return isVerifying ? { sslmode: "verify-full" } : {};
}

export function readDatabaseUrl(url: string): DatabaseUrl {
  if (hasCutPassword(url)) throw unreadableUrl();
  const parameters = new URLSearchParams(partsOf(url).pairs.join("&"));
  const schema = parameters.get("schema") || undefined;
  if (schema !== undefined) checkSchemaName(schema);
  const connectionString = withParameters(url, { schema: undefined, ...tlsParameters(parameters) });
  return { connectionString, parameters, schema, searchSeconds: searchSecondsIn(parameters) };
}
