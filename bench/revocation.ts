import { setTimeout as sleep } from "node:timers/promises";
import { versionsOf } from "./support/busy-work";
import { figure, median, millisecondsOf, printTable, sizesIn } from "./support/figures";
import { layeredOrganisation, type Person } from "./support/organisation";
import { ADMIN, Site, type Server } from "./support/servers";

const ROUNDS = 2;
const PAUSE_MILLISECONDS = 2000;
const MOST_A_ROUND = 25;

/** Each makes something to take away, and gives the request that does so. */
function withdrawalsOn(server: Server, people: Person[]): Record<string, () => Promise<Parameters<Server["call"]>>> {
  const create = async (route: string, body: object) =>
    (JSON.parse(String(await server.call("POST", `/api/v1${route}`, JSON.stringify(body)))) as { id: string }).id;
  const someone = () => people.pop()!;
  return {
    "A key revoked": async () => [
      "DELETE",
      `/api/v1/keys/${await create("/keys", { name: "Brief", scopes: ["read"] })}`,
    ],
    async "An account disabled"() {
      const account = { email: `${someone().id}@example.org`, password: ADMIN.password, role: "auditor" };
      return ["PUT", `/api/v1/accounts/${await create("/accounts", account)}`, '{"disabled":true}'];
    },
    "A session ended": async () => [
      "DELETE",
      `/api/v1/sessions/${await create("/sessions", { user: someone().id, roles: [] })}`,
    ],
    async "A role revoked"() {
      const { id, assigned } = someone();
      return ["DELETE", `/api/v1/static-roles/${assigned[0]!.name}/members/${id}`];
    },
  };
}

async function compare(site: Site, users: number): Promise<void> {
  const organisation = layeredOrganisation(users);
  const server = await site.serve(await site.databaseWith(organisation));
  const versions = versionsOf(organisation);
  const importVersion = (round: number) =>
    server.call("PUT", "/api/v1/policy", versions[round % 2 === 0 ? 3 : 0]!.json);
  await importVersion(1);
  const alone = await millisecondsOf(() => importVersion(0));

  const rows: (string | number)[][] = [];
  let imports = 1;
  for (const [name, make] of Object.entries(withdrawalsOn(server, [...organisation.people]))) {
    const waits: number[] = [];
    const durations: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const requests: Parameters<Server["call"]>[] = [];
      while (requests.length < MOST_A_ROUND) requests.push(await make());
      let isImporting = true;
      const importing = millisecondsOf(() => importVersion(imports++)).finally(() => (isImporting = false));
      for (const request of requests) {
        await sleep(PAUSE_MILLISECONDS * (0.5 + round / ROUNDS));
        if (!isImporting) break;
        waits.push(await millisecondsOf(() => server.call(...request)));
      }
      durations.push(await importing);
    }
    rows.push([name, waits.length, median(waits), Math.max(...waits), median(durations)]);
  }
  printTable(
    `Revocations during an import that changes all ${figure(users)} users, and takes ${figure(alone)} ms alone`,
    ["Revocation", "Times", "Median, ms", "Longest, ms", "The import takes, ms"],
    rows,
  );
  await server.stop();
}

/** How long a revocation takes while a large import runs. Arguments: numbers of users. */
export function run(args: string[]): Promise<void> {
  return Site.during(async (site) => {
    for (const users of sizesIn(args, [100_000])) await compare(site, users);
  });
}
