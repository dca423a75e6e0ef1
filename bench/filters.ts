import { readFileSync } from "node:fs";
import type pg from "pg";
import { compile, type Engine, type FilterRequestOf } from "../lib/sdk/engine";
import { toSql } from "../lib/sdk/filter";
import { connect } from "../lib/store/connect";
import { inTurns, median, millisecondsOf, printTable } from "./support/figures";
import { Site } from "./support/servers";

const WARM_UP_ROUNDS = 15;
const ROUNDS = 7;
const ROUND_MICROSECONDS = 100_000;
const MONDAY = { at: Date.parse("2026-03-02T15:00:00Z") };

const asking = (id: string, name: string, type: string, context = {}): FilterRequestOf => ({
  subject: { type: "user", id },
  action: { name },
  resource: { type },
  context: { ip: "10.1.2.3", ...context },
});

function microsecondsOf(work: () => unknown): number {
  const start = process.cpuUsage();
  const used = () => Object.values(process.cpuUsage(start)).reduce((user, system) => user + system);
  let done = 0;
  for (let batch = 1; used() < ROUND_MICROSECONDS; batch *= 2) {
    for (let left = batch; left > 0; left--) work();
    done += batch;
  }
  return used() / done;
}

const notesPolicy = (users: number, more: object = {}) => ({
  format: 1,
  attributes: { user: { team: "string" }, object: { owner: "string", team: "string" } },
  objectTypes: { note: { operations: ["read", "write"] } },
  users: Array.from({ length: users }, (_, index) => ({ id: `u${index}`, attributes: { team: `t${index % 1000}` } })),
  staticRoles: { staff: { everyone: true, permissions: { note: ["*"] } } },
  objectRoles: {
    own: { everyone: true, rule: "object.owner == user.id", permissions: { note: ["*"] } },
    team: { everyone: true, rule: "object.team == user.team", permissions: { note: ["read"] } },
  },
  ...more,
});

function withStoredNotes(count: number): Engine {
  const objects = Array.from({ length: count }, (_, index) => ({
    type: "note",
    id: `n${index}`,
    attributes: { owner: `u${index % 1000}` },
  }));
  return compile(notesPolicy(1000, { objects }));
}

async function timePlanning(): Promise<void> {
  const hospital = compile(readFileSync("examples/hospital.yaml", "utf8"));
  const columns = Object.fromEntries(["id", "ward", "sealed", "amount", "owner"].map((name) => [name, name]));
  const cases: [string, Engine, FilterRequestOf, string][] = [
    ["Hospital: a nurse reads charts", hospital, asking("mina", "read", "chart"), "some"],
    ["Hospital: a manager approves invoices", hospital, asking("grace", "approve", "invoice"), "some"],
    ["Hospital: a doctor in an emergency", hospital, asking("dara", "read", "chart", { emergency: true }), "all"],
    ["Hospital: a clerk reads charts", hospital, asking("zoe", "read", "chart"), "none"],
    ["One's own notes, none stored", withStoredNotes(0), asking("u7", "write", "note"), "some"],
    ["One's own notes, 100,000 stored", withStoredNotes(100_000), asking("u7", "write", "note"), "some"],
  ];
  const rows = [];
  for (const [name, engine, request, kind] of cases) {
    const plan = engine.filter(request, MONDAY);
    if (plan.kind !== kind) throw new Error(`${name} gave ${plan.kind}.`);
    const timers = [() => engine.filter(request, MONDAY), () => toSql(plan, { columns })];
    const samples = await inTurns(
      WARM_UP_ROUNDS + ROUNDS,
      timers.map((work) => () => microsecondsOf(work)),
    );
    rows.push([name, kind, ...samples.map((rounds) => median(rounds.slice(WARM_UP_ROUNDS)))]);
  }
  printTable("Planning: µs of CPU time", ["Request", "Plan", "filter", "toSql"], rows);
}

const TABLE_ROWS = 1_000_000;
const USERS = 10_000;
const PAGE = 50;
const USERS_ASKING = 101;

const CREATE_TABLE = `
  CREATE TABLE notes AS
    SELECT n AS id, 'u' || n::bigint * 7919 % ${USERS} AS owner, 't' || n % 997 AS team, md5(n::text) AS body
    FROM generate_series(1, ${TABLE_ROWS}) AS n;
  ALTER TABLE notes ADD PRIMARY KEY (id);
  CREATE INDEX notes_by_owner ON notes (owner, id);
  CREATE INDEX notes_by_team ON notes (team, id);
  ANALYZE notes`;

interface Note {
  id: number;
  owner: string;
  team: string;
}

/** The way without a filter: read the table in order, and ask about each row until the page is full. */
async function pageByAsking(client: pg.Client, engine: Engine, request: FilterRequestOf): Promise<number[]> {
  const page: number[] = [];
  for (let after = 0; page.length < PAGE && after < TABLE_ROWS; after += 10_000) {
    const { rows } = await client.query<Note>("SELECT * FROM notes WHERE id > $1 ORDER BY id LIMIT 10000", [after]);
    for (const { id, ...properties } of rows)
      if (engine.allows({ ...request, resource: { type: "note", id: String(id), properties } })) page.push(id);
  }
  return page.slice(0, PAGE);
}

async function timePage(client: pg.Client, engine: Engine, operation: string): Promise<(string | number)[]> {
  const requests = Array.from({ length: USERS_ASKING }, (_, index) => asking(`u${index * 97}`, operation, "note"));
  function queryFor(request: FilterRequestOf) {
    const { text, values } = toSql(engine.filter(request), { columns: { owner: "owner", team: "team" } });
    return { text: `SELECT * FROM notes WHERE ${text} ORDER BY id LIMIT ${PAGE}`, values };
  }
  const filtered = [];
  for (const request of requests) filtered.push(await millisecondsOf(() => client.query(queryFor(request))));

  const asked = [];
  for (const request of requests.slice(0, ROUNDS)) {
    let expected: number[] = [];
    asked.push(await millisecondsOf(async () => (expected = await pageByAsking(client, engine, request))));
    const found = (await client.query<Note>(queryFor(request))).rows.map(({ id }) => id);
    if (found.length !== PAGE || found.join() !== expected.join()) throw new Error("The two pages differ.");
  }
  const { text, values } = queryFor(requests[0]!);
  const explained = (await client.query(`EXPLAIN ${text}`, values)).rows.map((row) => row["QUERY PLAN"]).join("\n");
  console.log(`\n${text}\n${explained}`);
  const indexes = new Set(explained.match(/notes_(?:by_\w+|pkey)/g));
  return [[...indexes].join(", ") || "none", median(filtered), median(asked)];
}

/** The time to plan a query filter, and to fetch a page of a large table with it. */
export async function run(): Promise<void> {
  await timePlanning();
  await Site.during(async (site) => {
    const client = await connect(await site.emptyDatabase());
    try {
      await client.query(CREATE_TABLE);
      const engine = compile(notesPolicy(USERS));
      const rows = [
        ["One's own", ...(await timePage(client, engine, "write"))],
        ["One's own, or one's team's", ...(await timePage(client, engine, "read"))],
      ];
      const head = ["Rule", "Indexes used", "With the filter", "Asking row by row"];
      printTable(`A page of ${PAGE} from ${TABLE_ROWS.toLocaleString("en")} rows: ms`, head, rows);
    } finally {
      await client.end();
    }
  });
}
