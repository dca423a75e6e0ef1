import { spawnSync } from "node:child_process";
import { copyFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { describedApi, targetOf } from "../support/api-description";
import { scratchFolder, startServer } from "../support/processes";

let description, schemaOfAnswer;

beforeAll(async () => {
  const server = await startServer();
  ({ description, schemaOfAnswer } = await describedApi(server).finally(() => server.stop()));
});

/** Every object within some JSON, with the way to it. */
function partsOf(part, place = "#") {
  if (typeof part !== "object" || part === null) return [];
  const inner = Object.entries(part).flatMap(([key, child]) => partsOf(child, `${place}/${key}`));
  return [{ part, place }, ...inner];
}

const refsIn = (json) => partsOf(json).flatMap(({ part }) => (typeof part.$ref === "string" ? part.$ref : []));

test("every $ref resolves", () => {
  const refs = refsIn(description);
  expect(refs).not.toEqual([]);
  expect(refs.filter((ref) => !ref.startsWith("#/") || targetOf(description, ref) === undefined)).toEqual([]);
});

test("the main answers are made of named components", () => {
  const routes = ["GET /policy", "PUT /policy", "GET /users", "GET /users/{id}", "GET /findings", "POST /simulations"];
  expect(routes.filter((route) => refsIn(schemaOfAnswer(route, 200)).length === 0)).toEqual([]);
});

test("no object is opaque", () => {
  const isOpaque = ({ type, properties = {}, additionalProperties }) =>
    [type].flat().includes("object") && Object.keys(properties).length === 0 && additionalProperties === undefined;
  const opaque = partsOf(description).filter(({ part }) => isOpaque(part));
  expect(opaque.map(({ place }) => place)).toEqual([]);
});

test("a generated client compiles real calls, and no wrong ones", () => {
  const folder = scratchFolder();
  symlinkSync(path.resolve("node_modules"), path.join(folder, "node_modules"), "junction");
  writeFileSync(path.join(folder, "openapi.json"), JSON.stringify(description));
  copyFileSync("tests/fixtures/client-calls.ts", path.join(folder, "client-calls.ts"));

  function run(script, ...args) {
    const options = { cwd: folder, encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], options);
    expect(status, stdout + stderr).toBe(0);
  }
  run("openapi-typescript/bin/cli.js", "openapi.json", "--output", "api.ts");
  const flags = "--strict --noEmit --skipLibCheck --target es2023 --module preserve";
  run("typescript/bin/tsc", ...flags.split(" "), "client-calls.ts");
});
