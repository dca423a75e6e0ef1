import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import ts from "typescript";
import { expect, test } from "vitest";
import { findCycles } from "../../lib/policy/cycles";

const SOURCES = readdirSync("lib", { recursive: true })
  .filter((file) => file.endsWith(".ts") && !file.includes("generated"))
  .map((file) => path.join("lib", file));

/** Imports of types count too, which ESLint's own rule for circles leaves out. */
function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
  return importedFiles
    .map(({ fileName }) => `${path.join(path.dirname(file), fileName)}.ts`)
    .filter((imported) => SOURCES.includes(imported));
}

test("no imports run in a circle", () => {
  expect(SOURCES.flatMap(importsOf).length).toBeGreaterThan(SOURCES.length);
  expect([...findCycles(SOURCES, importsOf)]).toEqual([]);
});

const eslint = new ESLint();

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId).filter((rule) => rule.includes("no-restricted"));
}

test.each([
  ["a room imports a later one", "lib/policy/a.ts", 'import "../engine/engine";'],
  ["an operation imports an adapter", "lib/operations/drafts/a.ts", 'import "../../api/http";'],
  ["a pure room imports Node", "lib/engine/a.ts", 'import "node:fs";'],
  ["a pure room reads the clock", "lib/analysis/impact/a.ts", "Date.now();"],
  ["the console imports the API", "lib/console/a.ts", 'import "../api/http";'],
  ["a page imports the API", "app/a/page.tsx", 'import "@/lib/api/http";'],
  ["a component imports the store", "components/a.tsx", 'import { commit } from "@/lib/store/commit";'],
  ["a route imports the store", "lib/api/management/a.ts", 'import { commit } from "../../store/commit";'],
  ["an operation queries", "lib/operations/drafts/a.ts", "store.db.draft.findMany();"],
  [
    "Prisma is imported outside the store",
    "lib/auth/a.ts",
    'import type { Account } from "../store/generated/client";',
  ],
  ["pausable work lacks its suffix", "lib/engine/a.ts", "function* sort(): Work<void> {}"],
  ["pausable work is never run", "lib/engine/a.ts", "engine.forkInSteps();"],
  ["pausable work is awaited", "lib/store/a.ts", "await diffInSteps();"],
  ["pausable work is yielded whole", "lib/engine/a.ts", "function* a() { yield sortInSteps(); }"],
])("ESLint refuses code in which %s", async (_, filePath, code) => {
  expect(await brokenRules(filePath, code)).toHaveLength(1);
});

test("ESLint lets the store query, and the console call an operation", async () => {
  expect(await brokenRules("lib/store/a.ts", "db.draft.findMany();")).toEqual([]);
  expect(await brokenRules("app/a/page.tsx", 'import "@/lib/operations/drafts/list-drafts";')).toEqual([]);
});
