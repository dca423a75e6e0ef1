import { Refusal } from "../base/refusal";
import { BACKUP_MARK } from "./backup";
import { tablesMadeBy, type Migration } from "./migrate";

export type BackupPart =
  | { kind: "header"; migrations: Migration[] }
  | { kind: "rows"; table: string; rows: string[] }
  /** Release 0.1.0 copied every table in the schema, other people's too. */
  | { kind: "foreign"; table: string };

const ROWS_A_BATCH = 2000;
const CHARACTERS_A_BATCH = 4_000_000;

const notABackup = () => new Refusal("unreadable", "This is not a backup made by fa-rbac backup.");

/** The line that starts a backup, starts a table or ends the backup. */
function readMark(line: string): unknown[] {
  try {
    const mark: unknown = JSON.parse(line);
    if (Array.isArray(mark)) return mark;
  } catch {
    // Refused below, like any other line that is out of place.
  }
  throw notABackup();
}

function migrationsIn(header: string, known: Migration[]): Migration[] {
  const [mark, names] = readMark(header);
  if (mark !== BACKUP_MARK || !Array.isArray(names)) throw notABackup();
  if (!names.every((name) => known.some((migration) => migration.name === name)))
    throw new Refusal("invalid", "This backup is from a newer release. Upgrade FA-RBAC first.");
  return known.filter(({ name }) => names.includes(name));
}

/** How many more brackets a line of JSON opens than it closes. No string goes on past the end of a line. */
function bracketsOpenedBy(line: string): number {
  let opened = 0;
  let isInString = false;
  for (let index = 0; index < line.length; index++) {
    const character = line[index];
    if (character === "\\") index++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === "{" || character === "[")) opened++;
    else if (!isInString && (character === "}" || character === "]")) opened--;
  }
  return opened;
}

/** A backup's lines as its parts, with the rows in batches that are bounded by number and by size. */
export async function* readBackup(lines: AsyncIterable<string>, known: Migration[]): AsyncIterable<BackupPart> {
  let ownTables: string[] | undefined;
  let table = "";
  let isForeign = false;
  let rows: string[] = [];
  let characters = 0;
  // A json column keeps its line breaks, so a foreign row may go on over lines that look like marks or like our rows.
  let openBrackets = 0;
  let hasEnded = false;

  function* takeBatch(): Iterable<BackupPart> {
    if (rows.length > 0) yield { kind: "rows", table, rows };
    rows = [];
    characters = 0;
  }

  for await (const line of lines) {
    if (hasEnded) throw notABackup();
    if (!ownTables) {
      const migrations = migrationsIn(line, known);
      ownTables = tablesMadeBy(migrations);
      yield { kind: "header", migrations };
    } else if (isForeign && (openBrackets > 0 || line.startsWith("{"))) {
      openBrackets += bracketsOpenedBy(line);
    } else if (table !== "" && line.startsWith("{")) {
      rows.push(line);
      characters += line.length;
      if (rows.length >= ROWS_A_BATCH || characters >= CHARACTERS_A_BATCH) yield* takeBatch();
    } else {
      yield* takeBatch();
      const [kind, name] = readMark(line);
      hasEnded = kind === "end";
      if (hasEnded) continue;
      if (kind !== "table" || typeof name !== "string") throw notABackup();
      table = name;
      isForeign = !ownTables.includes(table);
      if (isForeign) yield { kind: "foreign", table };
    }
  }
  if (!ownTables) throw notABackup();
  if (!hasEnded) throw new Refusal("unreadable", "This backup is cut short.");
}
