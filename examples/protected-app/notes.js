// The application's own table. FA-RBAC never sees it.
import { toSql } from "fa-rbac/filter";
import pg from "pg";

const PAGE_SIZE = 10;

/** Which column holds each attribute of the policy. The id is a number here, and text to FA-RBAC. */
const COLUMNS = { id: { name: "id", asText: true }, author: "author", team: "shared_with" };
const FIELDS = "id::text, author, shared_with AS team, body";

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS notes (id bigserial PRIMARY KEY, author text NOT NULL, shared_with text, body text NOT NULL);
  CREATE INDEX IF NOT EXISTS notes_by_author ON notes (author, id);
  CREATE INDEX IF NOT EXISTS notes_by_team ON notes (shared_with, id)`;

const FICTIONAL_NOTES = [
  ["ada", "design", "Order more paper."],
  ["ben", "design", "The lift is fixed."],
  ["ada", null, "Ask Ben about the surprise party."],
  ["dee", "support", "The phone rota for May is up."],
  ["ben", null, "Draft: a new logo?"],
  ["dee", null, "Book the dentist."],
];

export async function openNotes(connectionString) {
  const database = new pg.Pool({ connectionString }).on("error", console.error);
  const notes = {
    /** The newest that the plan lets through. The database does the filtering, so a page is always full. */
    async page(plan, before) {
      const allowed = toSql(plan, { columns: COLUMNS, firstParameter: 3 });
      const { rows } = await database.query(
        `SELECT ${FIELDS} FROM notes WHERE ($1::bigint IS NULL OR id < $1) AND ${allowed.text} ORDER BY notes.id DESC LIMIT $2`,
        [before, PAGE_SIZE + 1, ...allowed.values],
      );
      return { items: rows.slice(0, PAGE_SIZE), hasMore: rows.length > PAGE_SIZE };
    },
    find: async (id) => (await database.query(`SELECT ${FIELDS} FROM notes WHERE id = $1`, [id])).rows[0],
    add: (...values) => database.query("INSERT INTO notes (author, shared_with, body) VALUES ($1, $2, $3)", values),
    remove: (id) => database.query("DELETE FROM notes WHERE id = $1", [id]),
  };
  await database.query(SCHEMA);
  const { rowCount } = await database.query("SELECT FROM notes LIMIT 1");
  if (rowCount === 0) for (const note of FICTIONAL_NOTES) await notes.add(...note);
  return notes;
}
