import { setTimeout as sleep } from "node:timers/promises";
import { documentFor } from "./support/document";
import { figure, inTurns, median, percentile, printTable, sizesIn, times } from "./support/figures";
import { evaluationsFor } from "./support/load";
import { layeredOrganisation } from "./support/organisation";
import { API_KEY, signIn, Site } from "./support/servers";
import { SteadyLoad } from "./support/steady-load";
import { timeWizard } from "./support/wizard";

const ROUNDS = 5;
const QUIET_MILLISECONDS = 4000;
const SETTLING_MILLISECONDS = 8000;
/** Shorter work is repeated, so that there are enough decisions for a 99th percentile. */
const LEAST_MILLISECONDS = 1000;

async function compare(site: Site, users: number): Promise<void> {
  const organisation = layeredOrganisation(users);
  const server = await site.serve(await site.databaseWith(organisation));
  const load = await SteadyLoad.on(server, evaluationsFor(organisation, API_KEY));
  // The versions differ in a role and in users' names, which leaves the answers as they are.
  const document = documentFor(organisation);
  const versions = ["Kim", "Lee"].flatMap((usual) =>
    ["Park", "Han"].map((rare) => {
      const named = document.users.map((user, index) => ({ ...user, name: index % 100 === 0 ? rare : usual }));
      const staticRoles = { ...document.staticRoles, spare: { description: rare } };
      return {
        json: Buffer.from(JSON.stringify({ ...document, users: named, staticRoles })),
        staffList: new Blob([["id,name", ...named.map(({ id, name }) => `${id},${name}`)].join("\n")]),
      };
    }),
  );
  const [FEW, MOST, ALL] = [0b01, 0b10, 0b11];
  let stored = 0;
  const importWith = (changed: number) => server.call("PUT", "/api/v1/policy", versions[(stored ^= changed)]!.json);
  await importWith(FEW);
  const cookie = await signIn(server);
  const edit = JSON.stringify({ everyone: true, permissions: { "record-d0": ["plan"] } });
  const works: Record<string, () => Promise<unknown>> = {
    Nothing: () => sleep(QUIET_MILLISECONDS),
    "Import that changes 1% of users": () => importWith(FEW),
    "Import that changes every user": () => importWith(ALL),
    "Staff list through the wizard": () =>
      timeWizard(server, cookie, versions[(stored ^= MOST)]!.staffList, "staff.csv"),
    "Preview of an import": () => server.call("PUT", "/api/v1/policy?dryRun=true", versions[stored ^ FEW]!.json),
    "Preview of a role for everyone": () => server.call("PUT", "/api/v1/static-roles/staff-d0?dryRun=true", edit),
    "Export as JSON": () => server.call("GET", "/api/v1/policy"),
    "Export as YAML": () => server.call("GET", "/api/v1/policy?format=yaml"),
    "Export of who can do what, as CSV": () =>
      server.call("GET", "/api/console/export?report=matrix&permissions=plan&format=csv", undefined, {
        Cookie: cookie,
      }),
  };
  const rounds = Object.values(works).map((work) => async () => {
    // What the work before left behind must not count as the quiet p99, which would flatter every ratio.
    if (work === works.Nothing) await sleep(SETTLING_MILLISECONDS);
    let [repeats, milliseconds] = [0, 0];
    const latencies = await load.during(async () => {
      for (const start = performance.now(); milliseconds < LEAST_MILLISECONDS; repeats++) {
        await work();
        milliseconds = performance.now() - start;
      }
    });
    return [milliseconds / repeats, ...[0.5, 0.99, 1].map((fraction) => percentile(latencies, fraction))];
  });
  const rows = (await inTurns(ROUNDS, rounds)).map((samples) =>
    samples[0]!.map((_, column) => median(samples.map((sample) => sample[column]!))),
  );
  printTable(
    `Decisions at 1,000 a second during other work, ${figure(users)} users, in ms`,
    ["Other work", "It takes", "Median", "p99", "Longest", "p99 to quiet p99"],
    Object.keys(works).map((name, index) => [name, ...rows[index]!, times(rows[index]![2]! / rows[0]![2]!)]),
  );
  console.log(`\nPeak memory: ${figure((await server.usage()).peakMegabytes)} MB`);
  load.end();
  await server.stop();
}

/** How long decisions wait while the same server does long work. Arguments: numbers of users. */
export function run(args: string[]): Promise<void> {
  return Site.during(async (site) => {
    for (const users of sizesIn(args, [10_000, 100_000])) await compare(site, users);
  });
}
