import { readdirSync } from "node:fs";
import { constants, setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { BusyWork } from "./support/busy-work";
import { figure, inTurns, median, percentile, printTable, sizesIn, times } from "./support/figures";
import { evaluationsFor } from "./support/load";
import { layeredOrganisation } from "./support/organisation";
import { API_KEY, Site } from "./support/servers";
import { SteadyLoad } from "./support/steady-load";

const ROUNDS = 3;
const QUIET_MILLISECONDS = 4000;
const SETTLING_MILLISECONDS = 8000;
/** Shorter work is repeated, so that there are enough decisions for a 99th percentile. */
const LEAST_MILLISECONDS = 1000;

/** This process plays the clients that upload and download. They would be on other machines, so it gives way. */
function yieldCores(): void {
  const threads = process.platform === "linux" ? readdirSync("/proc/self/task").map(Number) : [process.pid];
  for (const thread of threads) setPriority(thread, constants.priority.PRIORITY_LOW);
}

async function compare(site: Site, users: number, wanted: string[]): Promise<void> {
  const organisation = layeredOrganisation(users);
  const server = await site.serve(await site.databaseWith(organisation));
  const others = Object.entries((await BusyWork.on(server, organisation)).all()).filter(
    ([name]) => wanted.length === 0 || wanted.some((word) => name.includes(word)),
  );
  const load = await SteadyLoad.on(server, evaluationsFor(organisation, API_KEY));
  yieldCores();

  async function measure(work: () => Promise<unknown>): Promise<number[]> {
    let repeats = 0;
    let milliseconds = 0;
    const latencies = await load.during(async () => {
      for (const start = performance.now(); milliseconds < LEAST_MILLISECONDS; repeats++) {
        await work();
        milliseconds = performance.now() - start;
      }
    });
    return [milliseconds / repeats, ...[0.5, 0.99, 1].map((fraction) => percentile(latencies, fraction))];
  }
  async function measureQuiet(): Promise<number[]> {
    // What the work before left behind must not count as the quiet p99, which would flatter every ratio.
    await sleep(SETTLING_MILLISECONDS);
    return measure(() => sleep(QUIET_MILLISECONDS));
  }
  const measured = await inTurns(ROUNDS, [measureQuiet, ...others.map((other) => () => measure(other[1]))]);
  const rows = measured.map((samples) =>
    samples[0]!.map((_, column) => median(samples.map((sample) => sample[column]!))),
  );
  const names = ["Nothing", ...others.map(([name]) => name)];
  printTable(
    `Decisions at 1,000 a second during other work, ${figure(users)} users, in ms`,
    ["Other work", "It takes", "Median", "p99", "Longest", "p99 to quiet p99"],
    names.map((name, index) => [name, ...rows[index]!, times(rows[index]![2]! / rows[0]![2]!)]),
  );
  console.log(`\nPeak memory of the deciding process: ${figure((await server.usage()).peakMegabytes)} MB`);
  load.end();
  await server.stop();
}

/** How long decisions wait while the same server does other work. Arguments: numbers of users, and words that pick rows. */
export function run(args: string[]): Promise<void> {
  const isNumber = (arg: string) => /^\d+$/.test(arg);
  const words = args.filter((arg) => !isNumber(arg));
  return Site.during(async (site) => {
    for (const users of sizesIn(args.filter(isNumber), [100_000])) await compare(site, users, words);
  });
}
