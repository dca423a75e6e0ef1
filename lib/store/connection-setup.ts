import pg from "pg";
import { SILENCE_MESSAGE } from "./absence";
import type { DatabaseUrl } from "./database-url";
import { backendKeyOf } from "./backend-key";
import { setInEachTransaction } from "./pooled-connection";

// A server, a database or a role can change how PostgreSQL writes values, isolates transactions and limits their time.
// Each connection puts right what differs. Start-up parameters would be simpler, but poolers refuse them.

interface Wanted {
  name: string;
  value: string;
  /** Other values that will do. */
  alike?: RegExp;
}

const BEHAVIOUR: Wanted[] = [
  { name: "DateStyle", value: "ISO", alike: /^ISO,/ },
  { name: "TimeZone", value: "UTC", alike: /^(Etc\/)?(UTC|GMT)$/ },
  { name: "IntervalStyle", value: "postgres" },
  { name: "extra_float_digits", value: "1", alike: /^[23]$/ },
  { name: "bytea_output", value: "hex" },
  { name: "standard_conforming_strings", value: "on" },
  { name: "array_nulls", value: "on" },
  { name: "default_transaction_isolation", value: "read committed" },
];

/** An import, a backup and a wait for the log's lock may all take minutes. Searches have a limit of their own. */
const TIME_LIMITS = [
  "statement_timeout",
  "lock_timeout",
  "idle_in_transaction_session_timeout",
  "transaction_timeout",
  "idle_session_timeout",
];

const LONGEST_SETUP = 10_000;

function wantedFor({ parameters }: DatabaseUrl): Wanted[] {
  // A limit in the URL was meant for this program.
  const isChosen = (name: string) => parameters.has(name) || parameters.get("options")?.includes(`${name}=`);
  const lifted = TIME_LIMITS.filter((name) => !isChosen(name)).map((name) => ({ name, value: "0" }));
  return [...BEHAVIOUR, ...lifted];
}

/** Null is a setting that this version of PostgreSQL does not have. */
function willDo({ value, alike }: Wanted, current: string | null): boolean {
  return current === null || current === value || (alike?.test(current) ?? false);
}

async function applySettings(client: pg.Client, url: DatabaseUrl): Promise<void> {
  const wanted = wantedFor(url);
  const readings = wanted.map(({ name }) => `current_setting('${name}', true)`);
  const { rows } = await client.query<[number, ...(string | null)[]]>({
    text: `SELECT pg_backend_pid(), ${readings.join(", ")}`,
    rowMode: "array",
  });
  const [backendId, ...current] = rows[0] ?? [];
  const assignments = wanted
    .filter((setting, index) => !willDo(setting, current[index] ?? null))
    .map(({ name, value }) => `${name} = '${value}'`);
  if (url.schema !== undefined) assignments.push(`search_path = ${pg.escapeIdentifier(url.schema)}`);
  if (assignments.length === 0) return;

  // A pooler greets its clients with a process id of its own making.
  const isPooled = backendId !== backendKeyOf(client).processID;
  if (isPooled) setInEachTransaction(client, assignments);
  else await client.query(assignments.map((assignment) => `SET ${assignment}`).join("; "));
}

/** Makes a new connection behave as the rest of the store expects. */
export async function setUpConnection(client: pg.Client, url: DatabaseUrl): Promise<void> {
  const timer = setTimeout(() => client.connection.stream.destroy(new Error(SILENCE_MESSAGE)), LONGEST_SETUP);
  await applySettings(client, url).finally(() => clearTimeout(timer));
}
