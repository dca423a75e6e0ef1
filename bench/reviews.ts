import { inTurns, median, millisecondsOf, printTable, sizesIn } from "./support/figures";
import { plainOrganisation } from "./support/organisation";
import { signIn, Site, type Server } from "./support/servers";

const ROUNDS = 11;
const ROLES = 200;
const PEOPLE_A_MANAGER = 50;
const LOGGED_DECISIONS = 20_000;
const DECISIONS_A_BATCH = 500;

/** Everyone is a member of one role, and has a manager and a department. */
function documentOf(size: number) {
  const ids = Array.from({ length: size }, (_, index) => `user-${index}`);
  const managerOf = (index: number) => `user-${(index - (index % PEOPLE_A_MANAGER) + PEOPLE_A_MANAGER) % size}`;
  const role = (number: number) => ({
    members: ids.filter((_, index) => index % ROLES === number),
    permissions: { file: ["read"] },
  });
  return {
    format: 1,
    attributes: { user: { manager: "string", department: "string" } },
    objectTypes: { file: { operations: ["read"] } },
    users: ids.map((id, index) => ({
      id,
      attributes: { manager: managerOf(index), department: `department-${index % 40}` },
    })),
    staticRoles: Object.fromEntries(Array.from({ length: ROLES }, (_, number) => [`role-${number}`, role(number)])),
  };
}

async function logDecisions(server: Server, size: number): Promise<void> {
  for (let sent = 0; sent < LOGGED_DECISIONS; sent += DECISIONS_A_BATCH) {
    const evaluations = Array.from({ length: DECISIONS_A_BATCH }, (_, index) => ({
      subject: { type: "user", id: `user-${(sent + index) % size}` },
    }));
    const batch = { action: { name: "read" }, resource: { type: "file", id: "1" }, evaluations };
    await server.call("POST", "/access/v1/evaluations", JSON.stringify(batch));
  }
}

async function measure(site: Site, size: number): Promise<Record<string, number>> {
  const server = await site.serve(await site.databaseWith(plainOrganisation(1000)));
  const api = async (method: string, route: string, body?: object) =>
    JSON.parse(String(await server.call(method, `/api/v1${route}`, body && JSON.stringify(body))));
  await api("PUT", "/policy?liftGuards=true", documentOf(size));
  await logDecisions(server, size);
  const Cookie = await signIn(server);
  const page = (path: string) => () => server.call("GET", path, undefined, { Cookie });

  let id = "";
  const start = async (reviewers: string) =>
    ({ id } = await api("POST", "/access-reviews", { name: "A review", reviewers }));
  // No role has an owner, so every item falls to the administrator, who is the one signed in.
  const forOne = await millisecondsOf(() => start("owner"));
  const ofOne = id;
  const forManagers = await millisecondsOf(() => start("manager"));
  const [item] = (await api("GET", `/access-reviews/${ofOne}/items?limit=1`)).items;
  const calls = {
    "Progress by reviewer": page(`/reviews/${id}`),
    "Items, first page": page(`/reviews/${id}?tab=items`),
    "Items, last page": page(`/reviews/${id}?tab=items&page=${size}`),
    "Items, undecided only": page(`/reviews/${id}?tab=items&decision=undecided`),
    "A reviewer who has them all, by person": page(`/portal/reviews/${ofOne}`),
    "One decision": () => api("PUT", `/access-reviews/${ofOne}/items/${item.id}`, { decision: "revoke" }),
  };
  const samples = await inTurns(
    ROUNDS,
    Object.values(calls).map((call) => () => millisecondsOf(call)),
  );
  const figures = {
    "Starting it, for one reviewer": forOne,
    "Starting it, for managers": forManagers,
    ...Object.fromEntries(Object.keys(calls).map((name, index) => [name, median(samples[index] ?? [])])),
    "Completing it": await millisecondsOf(() => api("POST", `/access-reviews/${ofOne}/completion`)),
    "The workbook": await millisecondsOf(() => server.call("GET", `/api/v1/access-reviews/${ofOne}/evidence`)),
  };
  await server.stop();
  return figures;
}

/** A large access review against a small one. */
export function run(args: string[]): Promise<void> {
  return Site.during(async (site) => {
    const sizes = sizesIn(args, [1000, 100_000]);
    const columns: Record<string, number>[] = [];
    for (const size of sizes) columns.push(await measure(site, size));
    printTable(
      "An access review, in milliseconds",
      ["", ...sizes.map((size) => `${size.toLocaleString("en")} items`)],
      Object.keys(columns[0] ?? {}).map((name) => [name, ...columns.map((figures) => figures[name] ?? NaN)]),
    );
  });
}
