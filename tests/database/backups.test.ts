import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { Prisma } from "../../lib/store/generated/client";
import { readMigrations, tablesMadeBy } from "../../lib/store/migrate";
import { databaseOf, runOn, schemasWithTables } from "../support/installations";
import { SMALL_HOSPITAL } from "../support/policies";
import { newDatabase, runCommand, scratchFolder, sql } from "../support/processes";

const OTHERS_TABLES = `CREATE TABLE invoices (id int PRIMARY KEY, secret text, parent int);
  CREATE TABLE payments (id int PRIMARY KEY, invoice int REFERENCES invoices);
  ALTER TABLE invoices ADD FOREIGN KEY (parent) REFERENCES payments;
  INSERT INTO invoices VALUES (1, 'not ours', NULL)`;

let original, backupText;

const newFile = () => path.join(scratchFolder(), "backup");
const copyOfOriginal = () => newDatabase(`TEMPLATE ${databaseOf(original)}`);
const textOf = (file) => gunzipSync(readFileSync(file)).toString();

function fileOf(text) {
  const file = newFile();
  writeFileSync(file, gzipSync(text));
  return file;
}

beforeAll(async () => {
  original = await newDatabase();
  await runOn(original, "import", SMALL_HOSPITAL);
  const file = newFile();
  await runOn(original, "backup", file);
  backupText = textOf(file);
});

test("every model's table is known to be ours", async () => {
  const tables = tablesMadeBy(await readMigrations("prisma/migrations"));
  expect(tables).toEqual(expect.arrayContaining(Object.keys(Prisma.ModelName)));
});

test("other people's tables are neither backed up nor in the way of a restore", async () => {
  const source = await copyOfOriginal();
  const target = await newDatabase();
  for (const url of [source, target]) await sql(url, OTHERS_TABLES);
  const file = newFile();

  expect(await runOn(source, "backup", file)).toMatchObject({ code: 0 });
  expect(textOf(file)).toBe(backupText);
  expect(await runOn(target, "restore", file)).toMatchObject({ code: 0 });
  expect((await sql(target, `SELECT secret FROM invoices, "User" WHERE "User".id = 'mina'`)).rows).toEqual([
    { secret: "not ours" },
  ]);
});

test("a backup that holds other people's tables restores without them, whatever their rows look like", async () => {
  const foreign = [
    '["table","invoices"]',
    '{"id":1,"text":"} \\" ]"}',
    '{"id":2,"json":[',
    '["table","User"]',
    ",",
    '{"id":"ghost","disabled":false}',
    ",",
    '["end"]',
    "]}",
  ];
  const file = fileOf(backupText.replace('["table",', (mark) => `${foreign.join("\n")}\n${mark}`));
  const url = await newDatabase();
  await sql(url, OTHERS_TABLES);

  expect(await runOn(url, "restore", file)).toMatchObject({ code: 0, stderr: expect.stringContaining('"invoices"') });
  expect((await sql(url, "SELECT id FROM invoices")).rows).toEqual([{ id: 1 }]);
  expect((await runOn(url, "audit", "verify")).stdout).toMatch(/intact: 1 entry/);
});

test.each([
  ["is cut short", (text) => text.replace('["end"]\n', ""), /cut short/],
  ["goes on after its end", (text) => text + text, /not a backup/],
])("a backup that %s leaves nothing", async (_, damage, message) => {
  const url = await newDatabase();
  const restore = await runOn(url, "restore", fileOf(damage(backupText)));
  expect(restore).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(await schemasWithTables(url)).toEqual([]);
});

test("a newer release's database is not backed up in part", async () => {
  const url = await copyOfOriginal();
  await sql(url, `INSERT INTO _prisma_migrations VALUES ('x', 'x', now(), '29990101_later')`);
  const file = newFile();
  expect(await runOn(url, "backup", file)).toMatchObject({ code: 2, stderr: expect.stringMatching(/newer release/) });
  expect(existsSync(file)).toBe(false);
});

test("large logged requests are backed up and restored in a heap that is smaller than they are", async () => {
  const source = await copyOfOriginal();
  const target = await newDatabase();
  await sql(
    source,
    `INSERT INTO "DecisionRecord" (at, revision, "userId", operation, type, "objectId", request)
     SELECT now(), 1, 'mina', 'read', 'chart', n, repeat('x', 1000000) FROM generate_series(1, 100) n`,
  );
  const file = newFile();
  const inSmallHeap = (url, command) =>
    runCommand([command, file], { env: { DATABASE_URL: url, NODE_OPTIONS: "--max-old-space-size=80" } });

  expect(await inSmallHeap(source, "backup")).toMatchObject({ code: 0 });
  expect(await inSmallHeap(target, "restore")).toMatchObject({ code: 0 });
  const { rows } = await sql(target, `SELECT sum(octet_length(request))::int AS bytes FROM "DecisionRecord"`);
  expect(rows).toEqual([{ bytes: 100_000_000 }]);
});
