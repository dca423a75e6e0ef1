import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ask, SMALL_HOSPITAL, textOf } from "../support/policies";
import { ADMIN, load, runCommand, scratchFolder, startServer } from "../support/processes";

const run = promisify(execFile);
let folder, cli;

beforeAll(async () => {
  folder = scratchFolder();
  const npm = (args, cwd) => run("npm", args, { cwd, maxBuffer: 1e8 });
  const [{ filename }] = JSON.parse((await npm(["pack", "--json", "--pack-destination", folder], ".")).stdout);
  writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  await npm(["install", "--prefer-offline", "--no-audit", `./${filename}`], folder);
  cli = path.join(folder, "node_modules/.bin/fa-rbac");
}, 600_000);

test("installed from its tarball, it decides a request and serves a signed-in page", async () => {
  const server = await startServer({ DATABASE_URL: "" }, { cli, cwd: folder });
  onTestFinished(() => server.stop());
  await load(server, textOf(SMALL_HOSPITAL));
  expect(await server.decide(ask("mina", "read", "handbook"))).toEqual({ decision: true });
  const cookiesOf = ({ headers }) => ({
    Cookie: headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; "),
  });
  const form = await server.call("GET", "/api/auth/csrf");
  const signedIn = await server.call(
    "POST",
    "/api/auth/callback/credentials",
    { ...form.json, ...ADMIN },
    cookiesOf(form),
  );
  const { text } = await server.call("GET", "/users/mina", undefined, cookiesOf(signedIn));
  expect(text).toContain("Mina Park");
  expect((await server.call("GET", /\/_next\/static\/[^"]+\.css/.exec(text)[0])).status).toBe(200);
});

test("the engine imports with its types, and bundles for a browser", async () => {
  const file = path.join(folder, "use.ts");
  writeFileSync(
    file,
    `import { compile } from "fa-rbac/engine";
     const engine = compile(${JSON.stringify(textOf(SMALL_HOSPITAL))});
     // @ts-expect-error It gives a boolean.
     const allowed: string = engine.allows(${JSON.stringify(ask("mina", "read", "handbook"))});
     console.log(allowed);`,
  );
  const tsc = path.resolve("node_modules/typescript/bin/tsc");
  const compiled = await runCommand(["--strict", "--module", "nodenext", "use.ts"], { cli: tsc, cwd: folder });
  expect(compiled).toMatchObject({ code: 0, stdout: "" });
  expect((await run(process.execPath, ["use.js"], { cwd: folder })).stdout).toBe("true\n");
  expect((await build({ entryPoints: [file], bundle: true, platform: "browser", write: false })).errors).toEqual([]);
});

test("the offline commands load neither Next nor Prisma", async () => {
  const [hooks, loaded] = ["hooks.js", "loaded.txt"].map((name) => path.join(folder, name));
  writeFileSync(
    hooks,
    `import { appendFileSync } from "node:fs";
     export const resolve = (name, context, next) => (appendFileSync(${JSON.stringify(loaded)}, name + "\\n"), next(name, context));`,
  );
  const register = `import { register } from "node:module"; register(${JSON.stringify(`file://${hooks}`)});`;
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(register)}` };
  for (const args of [
    ["--version"],
    ["test", SMALL_HOSPITAL],
    ["lint", SMALL_HOSPITAL],
    ["check", "--policy", SMALL_HOSPITAL],
    ["diff", SMALL_HOSPITAL, SMALL_HOSPITAL],
    ["convert", "--from", "abac", "tests/fixtures/library.abac"],
  ])
    expect((await runCommand(args, { cli, env })).code).toBeLessThan(2);
  const names = readFileSync(loaded, "utf8").split("\n");
  expect(names).toContain("commander");
  expect(names.filter((name) => /^(next|@prisma|pg$)/.test(name))).toEqual([]);
});
