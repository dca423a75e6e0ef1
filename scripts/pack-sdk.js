// Packs fa-rbac-sdk from the built library. Its arguments go to `npm pack`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { ROOT } from "./setup.js";

const read = (file) => readFileSync(path.join(ROOT, file), "utf8");

const { version, type, engines, exports, dependencies } = JSON.parse(read("package.json"));
const bundles = Object.values(exports).flatMap((entry) => entry.default ?? []);
const imported = bundles.flatMap((bundle) => [...read(bundle).matchAll(/^(?:import .*|\}) from "(.+)";$/gm)]);
const needed = new Set(imported.map(([, name]) => name));

// Only the declarations that the entry points lead to. A set's loop also visits what is added meanwhile.
const declarations = new Set(
  Object.values(exports)
    .flatMap((entry) => entry.types ?? [])
    .map(path.normalize),
);
for (const file of declarations)
  for (const [, name] of read(file).matchAll(/"(\.[^"]*)\.js"/g))
    declarations.add(path.join(path.dirname(file), `${name}.d.ts`));

const manifest = {
  name: "fa-rbac-sdk",
  version,
  description: "The client, the query filters and the engine of FA-RBAC, without its server.",
  type,
  engines,
  exports,
  sideEffects: false,
  dependencies: Object.fromEntries(Object.entries(dependencies).filter(([name]) => needed.has(name))),
};

const folder = mkdtempSync(path.join(tmpdir(), "fa-rbac-sdk-"));
for (const file of [...bundles, ...declarations]) cpSync(path.join(ROOT, file), path.join(folder, file));
for (const page of ["sdk.md", "query-filters.md"]) cpSync(path.join(ROOT, "docs", page), path.join(folder, page));
writeFileSync(
  path.join(folder, "README.md"),
  `# fa-rbac-sdk\n\n${manifest.description} Start with [sdk.md](sdk.md).\n`,
);
writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest, null, 2));

const { status } = spawnSync("npm", ["pack", folder, "--loglevel=warn", ...process.argv.slice(2)], {
  cwd: process.env.INIT_CWD ?? ROOT,
  stdio: "inherit",
  shell: process.platform === "win32",
});
rmSync(folder, { recursive: true });
process.exitCode = status ?? 1;
