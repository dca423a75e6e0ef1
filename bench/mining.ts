import { readFileSync } from "node:fs";
import path from "node:path";
import { permissionsOfAll } from "../lib/analysis/access/ways";
import { minedPolicy } from "../lib/analysis/mining/apply";
import { repeatableRandom } from "../lib/analysis/mining/cover/effort";
import { minePairsInSteps } from "../lib/analysis/mining/mine";
import type { Pair } from "../lib/analysis/mining/sources";
import { formatNumber } from "../lib/base/text/phrases";
import { finish } from "../lib/base/work";
import { Engine } from "../lib/engine/engine";
import { readPairs } from "../lib/formats/pairs";
import { printPolicy } from "../lib/policy/document/write";
import { emptyPolicy } from "../lib/policy/model";
import { printTable } from "./support/figures";

/** Users who each hold two to five of some hidden roles, which overlap at random. */
function planted(users: number, permissions: number, roles: number, largestRole: number): Buffer {
  const random = repeatableRandom();
  const below = (limit: number) => Math.floor(random() * limit);
  const several = <Item>(length: number, make: (index: number) => Item) =>
    Array.from({ length }, (_, index) => make(index));
  const hidden = several(roles, () => several(1 + below(largestRole), () => below(permissions)));
  const rowsOf = (user: number) =>
    [...new Set(several(2 + below(4), () => hidden[below(roles)]!).flat())].map((type) => `u${user},p${type}\n`);
  return Buffer.from(several(users, rowsOf).flat().join(""));
}

/** The hard case: there are no roles to find, so every search runs to the end of its budget. */
function noise(size: number): Buffer {
  const random = repeatableRandom();
  const cells = Array.from({ length: size ** 2 }, (_, cell) => `u${Math.floor(cell / size)},p${cell % size}\n`);
  return Buffer.from(cells.filter(() => random() < 0.3).join(""));
}

const GENERATED: Record<string, () => Buffer> = {
  "200 hidden roles, many users": () => planted(10_000, 1000, 200, 30),
  "400 hidden roles, many permissions": () => planted(1000, 12_000, 400, 150),
  "700 hidden roles, many of both": () => planted(10_000, 30_000, 700, 35),
  "noise, 30% full": () => noise(1000),
};

function checkExact(engine: Engine, pairs: Pair[]): void {
  let given = 0;
  for (const entry of engine.directory.users.values())
    given += permissionsOfAll(engine, engine.holdings.of(entry, 0).held.roles).size;
  const isAllowed = ({ user, type, operation }: Pair) =>
    engine.allows({ subject: { type: "user", id: user }, action: { name: operation }, resource: { type, id: "1" } });
  if (given !== pairs.length || !pairs.every(isAllowed)) throw new Error("The mined roles give other access.");
}

async function measure(name: string, bytes: Buffer): Promise<(string | number)[]> {
  const start = process.cpuUsage();
  const pairs = await readPairs(bytes);
  const mining = finish(minePairsInSteps(pairs));
  const policy = minedPolicy(emptyPolicy(), mining);
  printPolicy(policy, "yaml");
  const { user, system } = process.cpuUsage(start);
  checkExact(new Engine(policy, Date.now), pairs);
  const counts = [mining.users.length, mining.permissions.length, pairs.length, policy.role.size, mining.lowerBound];
  return [name, ...counts.map(formatNumber), ((user + system) / 1e6).toFixed(1)];
}

/** Takes files of pairs. Without any, it makes up sets of its own. */
export async function run(files: string[]): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const file of files)
    rows.push(await measure(path.parse(file).name, readFileSync(path.resolve(process.env.INIT_CWD ?? ".", file))));
  for (const [name, make] of files.length > 0 ? [] : Object.entries(GENERATED)) rows.push(await measure(name, make()));
  const head = ["Set", "Users", "Permissions", "Pairs", "Roles", "Lower bound", "CPU seconds"];
  printTable(
    "Role mining, from a file's bytes to a printed document. Each result was checked to be exact.",
    head,
    rows,
  );
}
