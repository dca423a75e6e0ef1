// Installs and builds whatever is missing or stale. It runs before any package is installed, so it imports none.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "..");
const fromRoot = (...parts) => path.join(ROOT, ...parts);

const TOOL_SETTINGS = {
  NEXT_TELEMETRY_DISABLED: "1",
  CHECKPOINT_DISABLE: "1",
  // Any executable will do: it keeps Prisma from downloading a schema engine that we never run.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

/** Runs a Node program in the project's folder, and ends this process if it fails. */
export function runNode(args, { env, output = "inherit" } = {}) {
  const { status } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, ...TOOL_SETTINGS, ...env },
    stdio: ["ignore", output, "inherit"],
  });
  if (status !== 0) process.exit(status ?? 1);
}

function filesIn(entry) {
  if (!existsSync(fromRoot(entry)) || /(generated|\.test\.ts)$/.test(entry)) return [];
  if (!statSync(fromRoot(entry)).isDirectory()) return [entry];
  return readdirSync(fromRoot(entry))
    .sort()
    .flatMap((name) => filesIn(path.join(entry, name)));
}

/** Runs a step unless its output was made from these very inputs. A step that is cut short leaves no stamp. */
function step({ title, inputs, output, run }) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(fromRoot(file)));
  const [stamp, fingerprint] = [fromRoot(output, ".stamp"), hash.digest("hex")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint) return;
  console.error(`${title}…`);
  rmSync(stamp, { force: true });
  run();
  mkdirSync(fromRoot(output), { recursive: true });
  writeFileSync(stamp, fingerprint);
}

const toStandardError = { output: 2 };

/** Whether npm's own record of what is installed matches the lock file. */
function isInstalled() {
  const packagesIn = (file) =>
    existsSync(fromRoot(file)) ? JSON.parse(readFileSync(fromRoot(file), "utf8")).packages : {};
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(
    ([name, { version, optional }]) =>
      name === "" || (optional && !installed[name]) || installed[name]?.version === version,
  );
}

export function install() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`FA-RBAC needs Node 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(2);
  }
  if (!isInstalled()) {
    console.error("Installing packages…");
    const options = { cwd: ROOT, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
    const { status } = spawnSync("npm", ["ci", "--include=dev", "--ignore-scripts", "--loglevel=error"], options);
    if (status !== 0) process.exit(status ?? 1);
  }
  step({
    title: "Generating the database client",
    inputs: ["prisma/schema.prisma", "package-lock.json"],
    output: "lib/store/generated",
    run: () => runNode(["node_modules/prisma/build/index.js", "generate", "--no-hints"], { output: "ignore" }),
  });
}

const LIBRARY_INPUTS = ["lib", "prisma/schema.prisma", "package.json", "package-lock.json", "tsconfig.json"];

export function buildServer() {
  install();
  step({
    title: "Building the command and the library",
    inputs: [...LIBRARY_INPUTS, "scripts/bundle.js", "scripts/route-types.ts"],
    output: "dist",
    run: () => runNode(["scripts/bundle.js"], toStandardError),
  });
}

export function build() {
  buildServer();
  step({
    title: "Building the console",
    inputs: [
      ...LIBRARY_INPUTS,
      "app",
      "components",
      "public",
      "next.config.js",
      "postcss.config.js",
      "tailwind.config.ts",
    ],
    output: ".next",
    run: () =>
      runNode(["node_modules/next/dist/bin/next", "build"], { ...toStandardError, env: { NODE_ENV: "production" } }),
  });
}
