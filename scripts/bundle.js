import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
  entryPoints: {
    cli: "lib/cli/main.ts",
    "console-process": "lib/server/child/main.ts",
    "document-worker": "lib/server/document-worker.ts",
  },
  platform: "node",
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  banner: { js: "#!/usr/bin/env node" },
});
chmodSync("dist/cli.js", 0o755);

await build({
  ...shared,
  entryPoints: ["lib/sdk/engine.ts", "lib/sdk/filter.ts", "lib/sdk/client.ts"],
  platform: "neutral",
});
runNode(["node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.library.json"]);
runNode(["scripts/run-typescript.js", "scripts/route-types.ts"]);

// Projects that resolve modules as Node does need each relative import to name its file.
for (const name of readdirSync("dist/types", { recursive: true }).filter((file) => file.endsWith(".d.ts"))) {
  const file = `dist/types/${name}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/((?:from |import\()"\.[^"]*)"/g, '$1.js"'));
}
