// Law 10: a row passes a query filter exactly when the evaluation of that row is allowed.
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../lib/sdk/engine";
import { isFilterError, toPrisma, toSql } from "../../lib/sdk/filter";
import { COLUMNS, CREATE_LOOSE_COLLATION, createTable, FIELDS, prismaFor } from "../support/filtered-tables";
import { thrownBy } from "../support/policies";
import { newDatabase } from "../support/processes";
import { seeded } from "../support/random";
import { randomRequest } from "../support/random-policy";
import {
  oneRulePolicy,
  randomNote,
  randomOneRulePolicy,
  randomPattern,
  randomRowPolicy,
  randomRows,
  READING,
} from "../support/random-rows";

/** Set FILTER_SEEDS to a multiple, such as 100, for a longer search. */
const SEEDS = Number(process.env.FILTER_SEEDS ?? 1);

const ROWS = randomRows(seeded(1), 120);
const NORMALIZED_ROWS = randomRows(seeded(2), 120, { isNormalized: true });
let client, prisma;

beforeAll(async () => {
  const url = await newDatabase("TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'");
  client = new pg.Client(url);
  await client.connect();
  await client.query(`${CREATE_LOOSE_COLLATION}; SET jit = off; SET TIME ZONE 'Asia/Kathmandu'`);
  await createTable(client, "plain", ROWS);
  await createTable(client, "loose", ROWS, "loose");
  await createTable(client, "rows", NORMALIZED_ROWS);
  prisma = await prismaFor(url);
});
afterAll(() => Promise.all([client.end(), prisma.$disconnect()]));

const idsOf = (rows) => rows.map(({ id }) => id).sort();

async function selectWithSql(table, plan, options = {}) {
  const { text, values } = toSql(plan, { columns: COLUMNS, ...options });
  return idsOf((await client.query(`SELECT id FROM ${table} WHERE ${text}`, values)).rows);
}

/** Beside a condition of the application's own, since that is where Prisma drops empty ones. */
async function selectWithPrisma(plan, options = {}) {
  const where = { AND: [toPrisma(plan, { fields: FIELDS, ...options }), { id: { not: "no such id" } }] };
  return idsOf(await prisma.row.findMany({ where, select: { id: true } }));
}

function allowedIds(engine, rows, request, options = undefined) {
  const about = ({ id, ...properties }) => ({ ...request, resource: { type: request.resource.type, id, properties } });
  return idsOf(rows.filter((row) => engine.allows(about(row), options)));
}

/** Gives how many plans picked some rows and not all, and how many could not be translated. */
async function compareOnRandomPolicies(seeds, makePolicy, rows, select) {
  const tally = { partial: 0, refused: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const random = seeded(seed);
    const document = makePolicy(random);
    const engine = compile(document);
    const hasOneRule = "only" in document.objectRoles;
    for (let round = 0; round < (hasOneRule ? 1 : 8); round++) {
      const { request, options } = randomRequest(random, { valid: hasOneRule });
      request.context = { ...request.context, note: randomNote(random) };
      if (hasOneRule) Object.assign(request, { action: { name: "read" }, resource: { type: "doc" } });
      const place = `Seed ${seed}: ${JSON.stringify(Object.values(document.objectRoles).map(({ rule }) => rule))}`;
      try {
        const plan = JSON.parse(JSON.stringify(engine.filter(request, options)));
        const expected = allowedIds(engine, rows, request, options);
        expect(await select(plan, seed)).toEqual(expected);
        if (expected.length > 0 && expected.length < rows.length) tally.partial++;
      } catch (error) {
        if (!isFilterError(error)) throw Object.assign(error, { message: `${place}: ${error.message}` });
        expect(error.message, place).toContain(document.objectRoles[error.role].rule.normalize("NFC"));
        tally.refused++;
      }
    }
  }
  return tally;
}

describe("on random policies, the rows that pass are those that are allowed", () => {
  const onEitherTable = (plan, seed) => selectWithSql(seed % 2 === 0 ? "plain" : "loose", plan);
  const plainly = (makePolicy) => (random) => makePolicy(random, { isPlain: true });

  test("in SQL, with plain rules, none of which is refused", async () => {
    const tally = await compareOnRandomPolicies(150 * SEEDS, plainly(randomOneRulePolicy), ROWS, onEitherTable);
    expect(tally.partial).toBeGreaterThan(90 * SEEDS);
    expect(tally.refused).toBe(0);
  });

  test("in SQL, with every function", async () => {
    const tally = await compareOnRandomPolicies(300 * SEEDS, randomOneRulePolicy, ROWS, onEitherTable);
    expect(tally.partial).toBeGreaterThan(150 * SEEDS);
    expect(tally.refused).toBeLessThan(30 * SEEDS);
  });

  test("in SQL, with the promises that make it shorter", async () => {
    const select = (plan) => selectWithSql("rows", plan, { normalized: true, deterministic: true, table: "rows" });
    const tally = await compareOnRandomPolicies(90 * SEEDS, randomOneRulePolicy, NORMALIZED_ROWS, select);
    expect(tally.partial).toBeGreaterThan(45 * SEEDS);
  });

  test("through Prisma, with plain rules, none of which is refused", async () => {
    const tally = await compareOnRandomPolicies(180 * SEEDS, plainly(randomOneRulePolicy), NORMALIZED_ROWS, (plan) =>
      selectWithPrisma(plan),
    );
    expect(tally.partial).toBeGreaterThan(110 * SEEDS);
    expect(tally.refused).toBe(0);
  });

  test("through Prisma, which refuses what it cannot say", async () => {
    const tally = await compareOnRandomPolicies(90 * SEEDS, randomOneRulePolicy, NORMALIZED_ROWS, (plan) =>
      selectWithPrisma(plan),
    );
    expect(tally.partial).toBeGreaterThan(5 * SEEDS);
    expect(tally.refused).toBeGreaterThan(5 * SEEDS);
  });

  test("through both, with sessions, guards, constraints, schedules and inheritance", async () => {
    async function select(plan) {
      const found = await selectWithSql("rows", plan);
      if (plan.kind === "some") expect(await selectWithPrisma(plan)).toEqual(found);
      return found;
    }
    const tally = await compareOnRandomPolicies(60 * SEEDS, plainly(randomRowPolicy), NORMALIZED_ROWS, select);
    expect(tally.partial).toBeGreaterThan(12 * SEEDS);
  });
});

const engineWithRule = (rule) => compile(oneRulePolicy(rule));

async function expectExactSql(rule, table = "loose", rows = ROWS) {
  const engine = engineWithRule(rule);
  const expected = allowedIds(engine, rows, READING);
  expect(await selectWithSql(table, engine.filter(READING)), rule).toEqual(expected);
  return expected;
}

test("a pattern means in PostgreSQL what it means in RE2, or is refused", async () => {
  let matched = 0;
  for (let seed = 1; seed <= 200 * SEEDS; seed++) {
    const pattern = randomPattern(seeded(seed));
    if (/^\(\?i\).*[^\0-\x7f]/.test(pattern)) continue;
    if ((await expectExactSql(`object.title.matches(${JSON.stringify(pattern)})`)).length > 0) matched++;
  }
  expect(matched).toBeGreaterThan(60 * SEEDS);
  for (const pattern of ["\\pL", "(?m)^a", "a(?i)b", "(?i)é", "a{256}", "\\Qa\\E", "^*", "\\101", "[[:^alpha:]]"]) {
    const plan = engineWithRule(`object.title.matches(${JSON.stringify(pattern)})`).filter(READING);
    expect(thrownBy(() => toSql(plan, { columns: COLUMNS })).message, pattern).toMatch(/"only".*as RE2 does/);
  }
});

test("arithmetic on one column is exact up to the largest and the smallest numbers", async () => {
  const sizes = [Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE, 1e-320, 0, 1];
  const rows = sizes.map((size) => ({ id: String(size), size }));
  await createTable(client, "extremes", rows);
  for (const rule of ["object.size * 10.0 > 5", "!(object.size / 10.0 == 0)", "object.size + 1e308 == 1.0 / 0.0"])
    expect(await expectExactSql(rule, "extremes", rows)).not.toEqual([]);
});

test("text with too many spellings to list is normalized in the database", async () => {
  const name = "대한민국 간호 협회 본부";
  const spelled = [name, name.normalize("NFD"), name.slice(0, 3) + name.slice(3).normalize("NFD"), "대한민국"];
  const rows = spelled.map((team, at) => ({ id: `k${at}`, team, tags: [team] }));
  await createTable(client, "korean", rows, "loose");
  expect(await expectExactSql(`object.team != "${name}"`, "korean", rows)).toEqual(["k3"]);
  expect(await expectExactSql(`"${name}" in object.tags`, "korean", rows)).toEqual(["k0", "k1", "k2"]);
});

test("Prisma matches every spelling of a text that it compares for equality", async () => {
  const rows = ["간호사", "간호사".normalize("NFD"), "가\u11ab호사", "간호"].map((team, at) => ({
    id: `n${at}`,
    team,
  }));
  await prisma.row.createMany({ data: rows.map(({ id, team }) => ({ id, teamName: team })) });
  const engine = engineWithRule('object.id.startsWith("n") && object.team != "간호사"');
  const found = await selectWithPrisma(engine.filter(READING));
  await prisma.row.deleteMany({ where: { id: { in: idsOf(rows) } } });
  expect(found).toEqual(["n3"]);
});

test("Prisma keeps out what a negated search keeps out, where it is stored in NFD", async () => {
  const rows = ["Privé: pay", "Privé: pay".normalize("NFD"), "Public"].map((team, at) => ({ id: `d${at}`, team }));
  await prisma.row.createMany({ data: rows.map(({ id, team }) => ({ id, teamName: team })) });
  const engine = engineWithRule('object.id in ["d0", "d1", "d2"] && !object.team.startsWith("Privé")');
  const found = await selectWithPrisma(engine.filter(READING));
  await prisma.row.deleteMany({ where: { id: { in: idsOf(rows) } } });
  expect(found).toEqual(["d2"]);
});

test("Prisma takes all, none, and a field that cannot be null", async () => {
  expect(await selectWithPrisma({ kind: "all" })).toEqual(idsOf(NORMALIZED_ROWS));
  expect(await selectWithPrisma({ kind: "none" })).toEqual([]);
  const asRequired = { fields: { id: "id", title: "id" }, required: ["title"] };
  expect(await selectWithPrisma(engineWithRule("!has(object.title)").filter(READING), asRequired)).toEqual([]);
  const plan = engineWithRule('has(object.title) && object.title == "o1"').filter(READING);
  expect(await selectWithPrisma(plan, asRequired)).toEqual(["o1"]);
});

test("names are quoted, parameters can follow the query's own, and other types can be read as text", async () => {
  await client.query(`CREATE TABLE "a ""table""" ("the ""id""; --" integer, "Team" uuid)`);
  const team = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11";
  await client.query(`INSERT INTO "a ""table""" VALUES (7, $1), (8, $1), (9, $1), (10, NULL)`, [team]);
  const plan = engineWithRule(`object.id in ["007", "8", "9", "10"] && object.team == "${team}"`).filter(READING);
  const columns = { id: { name: 'the "id"; --', asText: true }, team: { name: "Team", asText: true } };
  const { text, values } = toSql(plan, { columns, table: 'a "table"', firstParameter: 2 });
  const query = `SELECT "the ""id""; --" AS id FROM "a ""table""" WHERE "the ""id""; --" < $1 AND ${text}`;
  expect((await client.query(query, [9, ...values])).rows).toEqual([{ id: 8 }]);
});

test.each([
  ["object.team == user.id", "team"],
  ['object.team in ["간호사", "red"]', "team"],
  ["object.count * 2 > 4", "count"],
  ['now - object.created < duration("48h")', "created"],
  ['"red" in object.tags', "tags"],
])("%s can use an index", async (rule, column) => {
  const { text, values } = toSql(engineWithRule(rule).filter(READING), { columns: COLUMNS });
  await client.query(`BEGIN; SET LOCAL enable_seqscan = off`);
  await client.query(`CREATE INDEX ON plain USING ${column === "tags" ? "gin" : "btree"} (${column})`);
  const { rows } = await client.query(`EXPLAIN SELECT id FROM plain WHERE ${text}`, values);
  await client.query("ROLLBACK");
  expect(JSON.stringify(rows)).toContain("Index Cond");
});
