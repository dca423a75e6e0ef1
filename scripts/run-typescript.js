// Node 20 cannot run TypeScript, so a script is bundled first. The bundle stays below node_modules to find its packages.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const [script] = process.argv.splice(2, 1);
const outfile = path.resolve("node_modules/.cache/fa-rbac", `${script.replace(/\W/g, "-")}.mjs`);
await build({ entryPoints: [script], outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
await import(pathToFileURL(outfile));
