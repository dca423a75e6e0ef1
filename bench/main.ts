import { availableParallelism, cpus, loadavg } from "node:os";

interface Suite {
  run(args: string[]): Promise<void>;
}

const SUITES: Record<string, () => Promise<Suite>> = {
  engine: () => import("./engine"),
  filters: () => import("./filters"),
  http: () => import("./http"),
  growth: () => import("./growth"),
  replicas: () => import("./replicas"),
  busy: () => import("./busy"),
  revocation: () => import("./revocation"),
  import: () => import("./import"),
  directory: () => import("./directory"),
  reviews: () => import("./reviews"),
  mining: () => import("./mining"),
  paper: () => import("./paper"),
};

const [wanted, ...args] = process.argv.slice(2);
if (wanted !== undefined && !Object.hasOwn(SUITES, wanted)) {
  console.error(`Usage: npm run bench -- [${Object.keys(SUITES).join(" | ")}] [ARGUMENTS]`);
  process.exit(2);
}

const load = loadavg()[0]!.toFixed(1);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, load average ${load}`);
for (const name of wanted === undefined ? Object.keys(SUITES) : [wanted]) await (await SUITES[name]!()).run(args);
