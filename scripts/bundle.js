import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { runNode } from "./setup.js";

rmSync("dist", { recursive: true, force: true });

const shared = {
  bundle: true,
  format: "esm",
  target: "node20.19",
  outdir: "dist",
  packages: "external",
  logLevel: "warning",
};

await build({
  ...shared,
  entryPoints: { cli: "lib/cli/main.ts" },
  platform: "node",
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  banner: { js: "#!/usr/bin/env node" },
});
chmodSync("dist/cli.js", 0o755);

await build({ ...shared, entryPoints: { engine: "lib/library/engine.ts" }, platform: "neutral" });
runNode(["node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.library.json"]);
