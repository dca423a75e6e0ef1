// What the npm scripts run. Each first sets up what it needs.
import { pathToFileURL } from "node:url";
import path from "node:path";
import { build, buildServer, install, ROOT, runNode } from "./setup.js";

const [task, ...args] = process.argv.slice(2);
const VITEST = "node_modules/vitest/vitest.mjs";

/** In this same process, so that signals reach the server. It also stops if npm is killed, to free its port. */
async function serve(...flags) {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.emit("SIGTERM"), 200).unref();
  process.argv = [process.execPath, path.join(ROOT, "dist/cli.js"), "serve", ...flags];
  await import(pathToFileURL(process.argv[1]));
}

const TASKS = {
  build,
  start: () => (build(), serve(...args)),
  dev: () => (buildServer(), serve("--dev")),
  test() {
    build();
    runNode([VITEST, "run", "--project=unit", "--project=database"]);
    runNode(["node_modules/@playwright/test/cli.js", "test"]);
  },
  corpus() {
    if (args.length !== 1) {
      console.error("Usage: npm run test:corpus -- DIR");
      process.exit(2);
    }
    build();
    runNode([VITEST, "run", "--project=corpus"], {
      env: { FA_RBAC_CORPUS: path.resolve(process.env.INIT_CWD ?? ".", args[0]) },
    });
  },
  lint() {
    install();
    runNode(["node_modules/eslint/bin/eslint.js", "--max-warnings=0", "."]);
    runNode(["node_modules/prettier/bin/prettier.cjs", "--check", "."]);
  },
  typecheck: () => (install(), runNode(["node_modules/typescript/bin/tsc"])),
  schema: () => (install(), runNode(["scripts/run-typescript.js", "scripts/schema.ts", ...args])),
  "pack-sdk": () => (buildServer(), runNode(["scripts/pack-sdk.js", ...args])),
  example: () => (build(), runNode(["scripts/run-typescript.js", "scripts/example.ts"])),
  bench: () => (build(), runNode(["scripts/run-typescript.js", "bench/main.ts", ...args])),
};

await TASKS[task]();
