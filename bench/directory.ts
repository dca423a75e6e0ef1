import { Agent, request } from "node:http";
import { inTurns, median, millisecondsOf, printTable, times } from "./support/figures";
import { plainOrganisation } from "./support/organisation";
import { API_KEY, Site, type Server } from "./support/servers";

const CONNECTIONS = 8;
const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
const GROUP_SIZES = [50, 50_000];
const ROUNDS = 200;

const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });

interface Answer {
  id: string;
  totalResults: number;
  Resources: { id: string }[];
}

/** Over node:http, since fetch would take much of a core for itself. */
function scim({ origin }: Server, method: string, path: string, body?: object): Promise<Answer> {
  const headers = { Authorization: `Bearer ${API_KEY}`, "Content-Type": "application/scim+json" };
  return new Promise((resolve, reject) => {
    const sent = request(`${origin}/scim/v2${path}`, { method, agent, headers }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      if ((response.statusCode ?? 500) < 300) resolve(JSON.parse(text || "{}"));
      else reject(new Error(`${method} ${path} gave ${response.statusCode}: ${text}`));
    });
    sent.on("error", reject).end(body && JSON.stringify(body));
  });
}

const lookUp = (server: Server, userName: string) =>
  scim(server, "GET", `/Users?filter=${encodeURIComponent(`userName eq "${userName}"`)}`);

const joiner = (number: number) => ({
  userName: `joiner${number}@example.org`,
  externalId: `external-${number}`,
  displayName: `Joiner ${number}`,
  active: true,
  title: `title${number % 20}`,
  emails: [{ value: `joiner${number}@example.org`, type: "work", primary: true }],
  [ENTERPRISE]: { department: `department${number % 50}` },
});

async function overConnections(total: number, work: (number: number) => Promise<unknown>): Promise<number> {
  let next = 0;
  async function connection(): Promise<void> {
    while (next < total) await work(next++);
  }
  return (await millisecondsOf(() => Promise.all(Array.from({ length: CONNECTIONS }, connection)))) / 1000;
}

async function measureSync(site: Site, users: number): Promise<void> {
  const server = await site.serve(await site.databaseWith(plainOrganisation(1000)));
  for (const name of ["title", "department", "email"])
    await server.call("PUT", `/api/v1/attributes/user/${name}`, '{"type":"string"}');
  const ids: string[] = [];
  const first = await overConnections(users, async (number) => {
    if ((await lookUp(server, joiner(number).userName)).totalResults > 0) throw new Error("A joiner exists already.");
    ids[number] = (await scim(server, "POST", "/Users", joiner(number))).id;
  });
  const again = await overConnections(users, (number) => scim(server, "PUT", `/Users/${ids[number]}`, joiner(number)));
  printTable(
    `${users} users over ${CONNECTIONS} connections`,
    ["Work", "Seconds", "Users a second"],
    [
      ["First sync: a look-up and a POST for each", first, users / first],
      ["The same again: a PUT that changes nothing", again, users / again],
    ],
  );
  await server.stop();
}

async function measureGroups(site: Site): Promise<void> {
  const population = Math.max(...GROUP_SIZES) + 100;
  const server = await site.serve(await site.databaseWith(plainOrganisation(population)));
  const ids: string[] = [];
  while (ids.length < population) {
    const { Resources } = await scim(server, "GET", `/Users?attributes=id&count=1000&startIndex=${ids.length + 1}`);
    ids.push(...Resources.map(({ id }) => id));
  }
  const newcomer = [{ value: ids.at(-1) }];
  const patches = [];
  for (const size of GROUP_SIZES) {
    const members = ids.slice(0, size).map((value) => ({ value }));
    const { id } = await scim(server, "POST", "/Groups?excludedAttributes=members", {
      displayName: `Of ${size}`,
      members,
    });
    for (const op of ["Add", "Remove"])
      patches.push(() =>
        millisecondsOf(() =>
          scim(server, "PATCH", `/Groups/${id}`, { Operations: [{ op, path: "members", value: newcomer }] }),
        ),
      );
  }
  const [smallAdd = NaN, smallRemove = NaN, largeAdd = NaN, largeRemove = NaN] = (await inTurns(ROUNDS, patches)).map(
    median,
  );
  printTable(
    "A PATCH of one member, median milliseconds",
    ["PATCH", ...GROUP_SIZES.map((size) => `${size.toLocaleString("en")} members`), "Ratio"],
    [
      ["Add", smallAdd, largeAdd, times(largeAdd / smallAdd)],
      ["Remove", smallRemove, largeRemove, times(largeRemove / smallRemove)],
    ],
  );
}

/** A directory's first sync, and what a change to a group costs as the group grows. */
export function run([users = "10000"]: string[]): Promise<void> {
  return Site.during(async (site) => {
    await measureSync(site, Number(users));
    await measureGroups(site);
    agent.destroy();
  });
}
