// Pins a release: node scripts/run-typescript.js scripts/pin-release/main.ts FOLDER, where FOLDER is a built copy of it.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runCommand, scratchFolder, startServer } from "../../tests/support/processes";
import { ask } from "./ask";
import { fill } from "./fill";

const release = path.resolve(process.argv[2] ?? ".");
const cli = path.join(release, "dist/cli.js");
const { version } = JSON.parse(readFileSync(path.join(release, "package.json"), "utf8"));
const fixture = `tests/fixtures/release-${version}`;

/** JSON with one line for each route or answer. */
function print(value, indent = "") {
  if (typeof value !== "object" || indent.length === 4) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) => `${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}${print(item, `${indent}  `)}`,
  );
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}
const save = (name, value) => writeFileSync(path.join(fixture, name), `${print(value)}\n`);

function migrationChecksums() {
  const folder = path.join(release, "prisma/migrations");
  const names = readdirSync(folder).filter((name) => /^\d/.test(name));
  const sqlOf = (name) => readFileSync(path.join(folder, name, "migration.sql"));
  return Object.fromEntries(names.sort().map((name) => [name, createHash("sha256").update(sqlOf(name)).digest("hex")]));
}

// This fails if the release is pinned already.
mkdirSync(fixture);
const env = { DATABASE_URL: "", FA_RBAC_DATA_DIR: scratchFolder() };
const server = await startServer(env, { cli });
try {
  const made = await fill(server);
  const backup = await runCommand(["backup", path.join(fixture, "backup.gz")], { cli, env });
  if (backup.code !== 0) throw new Error(backup.stderr);
  const { headHash } = (await server.call("GET", "/api/v1/verification")).json;
  const description = (await server.call("GET", "/api/v1/openapi.json")).json;
  save("openapi.json", { ...description, servers: [{ url: "/api/v1" }] });
  save("migrations.json", migrationChecksums());
  save("answers.json", { headHash, ...made, ...(await ask(server, made)) });
} finally {
  await server.stop();
  rmSync(env.FA_RBAC_DATA_DIR, { recursive: true });
}
