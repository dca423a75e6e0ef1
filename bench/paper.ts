import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { repeatableRandom } from "../lib/analysis/mining/cover/effort";
import { flatRoleCount, splitRoleCount } from "../lib/analysis/mining/role-counts";
import { formatNumber } from "../lib/base/text/phrases";
import { Engine } from "../lib/engine/engine";
import { changeOf } from "../lib/policy/changes";
import { policyFromData } from "../lib/policy/document/read";
import { figure, median, printTable } from "./support/figures";

// The experiment of the paper's section III.5. A set of attributes is a bit mask, with the x static ones lowest.

const PERMISSIONS = 16;
/** With no more possible situations than this, all are tried. */
const MOST_SITUATIONS = 1024;

interface Scenario {
  n: number;
  x: number;
  /** For each permission, the attributes that it needs. */
  needs: number[];
  /** The attributes that are true, for each request tried. */
  situations: number[];
}

const subsetsOf = (size: number) => Array.from({ length: 2 ** size - 1 }, (_, index) => index + 1);
const bitsOf = (size: number) => Array.from({ length: size }, (_, bit) => bit);
const contains = (set: number, subset: number) => (set & subset) === subset;

function scenarioOf(n: number, x: number): Scenario {
  const random = repeatableRandom();
  const below = (limit: number) => Math.floor(random() * limit);
  // One to three attributes, so that requests are often allowed and often denied.
  const few = (size: number) => bitsOf(1 + below(3)).reduce((set) => set | (1 << below(size)), 0);
  const needs = bitsOf(PERMISSIONS).map(() => few(x) | (few(n - x) << x));
  const situations = 2 ** n <= MOST_SITUATIONS ? bitsOf(2 ** n) : bitsOf(MOST_SITUATIONS).map(() => below(2 ** n));
  return { n, x, needs, situations };
}

const OBJECT_TYPES = { thing: { operations: bitsOf(PERMISSIONS).map(String) } };
const listing = (needs: number[], isListed: (need: number) => boolean) => ({
  thing: needs.flatMap((need, permission) => (isListed(need) ? String(permission) : [])),
});

/** A role for each non-empty subset of the first few attributes, with all that those attributes are enough for. */
function roleTable(size: number, needs: number[]) {
  const roleOf = (set: number) => ({ permissions: listing(needs, (need) => contains(set, need % 2 ** size)) });
  return Object.fromEntries(subsetsOf(size).map((set) => [`r${set}`, roleOf(set)]));
}

const flatDocument = ({ n, needs }: Scenario) => ({
  format: 1,
  objectTypes: OBJECT_TYPES,
  staticRoles: roleTable(n, needs),
});

function splitDocument({ n, x, needs }: Scenario) {
  const dynamicRole = (set: number) => ({
    everyone: true,
    rule: bitsOf(n - x)
      .flatMap((bit) => (contains(set, 1 << bit) ? `context.a${bit}` : []))
      .join(" && "),
    permissions: listing(needs, (need) => need >> x === set),
  });
  return {
    format: 1,
    attributes: { context: Object.fromEntries(bitsOf(n - x).map((bit) => [`a${bit}`, "boolean"])) },
    objectTypes: OBJECT_TYPES,
    staticRoles: roleTable(x, needs),
    dynamicRoles: Object.fromEntries(subsetsOf(n - x).map((set) => [`r${set}`, dynamicRole(set)])),
  };
}

/** Each request activates the one static role that matches. Both tables must decide as the needs say, and so alike. */
function checkDecisions(engine: Engine, { n, x, needs, situations }: Scenario, staticSize: number): void {
  for (const [index, situation] of situations.entries()) {
    const [id, set] = [`u${index}`, situation % 2 ** staticSize];
    const activeRoles = set > 0 ? [`r${set}`] : [];
    engine.apply([
      changeOf("user", undefined, { id, disabled: false, attributes: {} }),
      ...activeRoles.map((role) =>
        changeOf("membership", undefined, { layer: "static", role, user: id, periods: [{}] }),
      ),
    ]);
    const context = Object.fromEntries(bitsOf(n - x).map((bit) => [`a${bit}`, contains(situation >> x, 1 << bit)]));
    for (const [permission, need] of needs.entries()) {
      const [subject, resource] = [
        { type: "user", id },
        { type: "thing", id: "1" },
      ];
      const isAllowed = engine.allows(
        { subject, action: { name: String(permission) }, resource, context },
        { activeRoles },
      );
      if (isAllowed !== contains(situation, need))
        throw new Error(`With n = ${n} and x = ${x}, permission ${permission} is misjudged in situation ${situation}.`);
    }
  }
}

function liveBytes(): number {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  return process.memoryUsage().heapUsed;
}

function initialise(scenario: Scenario, isFlat: boolean): { engine: Engine; milliseconds: number } {
  const start = process.cpuUsage();
  const engine = new Engine(policyFromData((isFlat ? flatDocument : splitDocument)(scenario)), Date.now);
  const { user, system } = process.cpuUsage(start);
  return { engine, milliseconds: (user + system) / 1000 };
}

/** The roles, the CPU time to build and compile them, and the heap that the engine then keeps. */
function measure(scenario: Scenario, isFlat: boolean): string[] {
  const { n, x } = scenario;
  const repeats = bitsOf(n <= 14 ? 8 : 0).map(() => initialise(scenario, isFlat).milliseconds);
  const before = liveBytes();
  const { engine, milliseconds } = initialise(scenario, isFlat);
  const megabytes = (liveBytes() - before) / 2 ** 20;
  const roles = engine.policy.role.size;
  if (roles !== (isFlat ? flatRoleCount(n) : splitRoleCount(n, x))) throw new Error("The formula gives another count.");
  checkDecisions(engine, scenario, isFlat ? n : x);
  return [
    formatNumber(roles),
    figure(median([...repeats, milliseconds])),
    megabytes < 1 ? "< 1" : megabytes.toFixed(1),
  ];
}

/** Takes the values of n. */
export async function run(args: string[]): Promise<void> {
  const sizes = args.length > 0 ? args.map(Number) : [4, 8, 10, 12, 14, 16, 18, 20];
  if (!sizes.every((n) => Number.isInteger(n) && n >= 2 && n <= 20)) throw new Error("Give values of n, from 2 to 20.");
  // Lets the JavaScript compiler settle, which would otherwise be charged to the smallest tables.
  for (const isFlat of [true, false]) measure(scenarioOf(12, 6), isFlat);
  const rows = sizes.map((n) => {
    const [even, worst] = [scenarioOf(n, Math.floor(n / 2)), scenarioOf(n, n - 1)];
    const flat = measure(even, true);
    // The worst case has other permissions, so it has a flat table of its own to agree with.
    checkDecisions(initialise(worst, true).engine, worst, n);
    return [n, ...flat, ...measure(even, false), ...measure(worst, false)];
  });
  const head = ["Flat", "Even split", "One dynamic"].flatMap((table) => [`${table}: roles`, "ms", "MB"]);
  printTable(
    "The paper's experiment: CPU time to build and compile, and heap kept. All decided alike.",
    ["n", ...head],
    rows,
  );
}
