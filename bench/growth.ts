import { figure, inTurns, median, millisecondsOf, printTable, sizesIn, times } from "./support/figures";
import { layeredOrganisation, seeded, type Organisation } from "./support/organisation";
import { consoleUsage, signIn, Site, type Server, type Usage } from "./support/servers";

const ROUNDS = 21;
const PREVIEW_ROUNDS = 3;

/** Each action is about other people each time, checks what it gets, and gives the milliseconds that it took. */
async function actionsOn(server: Server, { people }: Organisation) {
  const cookie = await signIn(server);
  const below = seeded(1);
  const anyone = () => people[below(people.length)]!;
  async function timed(expected: string, ...call: Parameters<Server["call"]>): Promise<number> {
    return millisecondsOf(async () => {
      const body = await server.call(...call);
      if (!body.includes(expected)) throw new Error(`${call[0]} ${call[1]} does not give ${expected}.`);
    });
  }
  const page = (route: string, expected: string) => timed(expected, "GET", route, undefined, { Cookie: cookie });

  let assignments = 0;
  async function assign(): Promise<number> {
    const { id, department } = people.filter(({ assigned }) =>
      assigned.every(({ operation }) => operation !== "observe"),
    )[assignments++]!;
    const request = JSON.stringify({
      subject: { type: "user", id },
      action: { name: "observe" },
      resource: { type: `record-${department}`, id: "1" },
    });
    const decide = (decision: boolean) => timed(`:${decision}}`, "POST", "/access/v1/evaluation", request);
    await decide(false);
    const route = `/api/v1/static-roles/trainee-${department}/members/${id}`;
    return (await timed('"added":1', "PUT", route)) + (await decide(true));
  }

  const reads: Record<string, () => Promise<number>> = {
    "Users page": () => page(`/users?page=${1 + below(40)}`, "/users/user"),
    "Roles page": () => page(`/roles/static?page=${1 + below(4)}`, "/roles/static/"),
    "Users, by the API": () => timed('"nextCursor"', "GET", "/api/v1/users"),
    "A user's access page"() {
      const { id, department } = anyone();
      return page(`/users/${id}`, `staff-${department}`);
    },
    Simulator() {
      const { id, department } = anyone();
      return page(`/simulator?user=${id}&operation=read&type=record-${department}&object=1`, `staff-${department}`);
    },
    "Users page, searched"() {
      const { id } = anyone();
      return page(`/users?q=${id}`, `/users/${id}`);
    },
  };
  // An assignment comes first, so that no read is helped by what the server worked out for the last revision.
  const afterAssigning = (action: () => Promise<number>) => () => assign().then(action);
  function preview(): Promise<number> {
    const { department } = anyone();
    const role = { rule: `user.department == "${department}"`, permissions: { [`record-${department}`]: ["plan"] } };
    const route = `/api/v1/static-roles/staff-${department}?dryRun=true`;
    return timed('"operation":"plan"', "PUT", route, JSON.stringify(role));
  }
  return [
    { name: "One assignment, committed and in force", rounds: ROUNDS, measure: assign },
    ...Object.entries(reads).map(([name, read]) => ({ name, rounds: ROUNDS, measure: afterAssigning(read) })),
    { name: "Preview of one role edit", rounds: PREVIEW_ROUNDS, measure: afterAssigning(preview) },
  ];
}

async function timeStart(start: () => Promise<Server>): Promise<{ server: Server; milliseconds: number }> {
  const startedAt = performance.now();
  const server = await start();
  return { server, milliseconds: performance.now() - startedAt };
}

/** How writes, pages, start-up and memory grow with the policy. Arguments: numbers of users. */
export function run(args: string[]): Promise<void> {
  const sizes = sizesIn(args);
  return Site.during(async (site) => {
    const servers: Server[] = [];
    const startUps: { milliseconds: number; front: Usage; child: Usage }[] = [];
    const sidecars: (Usage & { milliseconds: number })[] = [];
    const actions: Awaited<ReturnType<typeof actionsOn>>[] = [];
    for (const users of sizes) {
      const organisation = layeredOrganisation(users);
      const url = await site.databaseWith(organisation);
      const sidecar = await timeStart(() => site.serve(url, {}, ["--decisions-only"]));
      sidecars.push({ milliseconds: sidecar.milliseconds, ...(await sidecar.server.usage()) });
      await sidecar.server.stop();
      const { server, milliseconds } = await timeStart(() => site.serve(url));
      servers.push(server);
      startUps.push({ milliseconds, front: await server.usage(), child: await consoleUsage(server) });
      actions.push(await actionsOn(server, organisation));
    }
    const rows: [string, number[]][] = [];
    for (const [index, { name, rounds }] of actions[0]!.entries()) {
      const samples = await inTurns(
        rounds,
        actions.map((ofSize) => ofSize[index]!.measure),
      );
      rows.push([`${name}, ms`, samples.map(median)]);
    }
    const fronts = await Promise.all(servers.map((server) => server.usage()));
    const children = await Promise.all(servers.map(consoleUsage));
    rows.push(
      ["Start-up of both processes, ms", startUps.map(({ milliseconds }) => milliseconds)],
      ["Start-up with `--decisions-only`, ms", sidecars.map(({ milliseconds }) => milliseconds)],
      ["Front: CPU time to start, ms", startUps.map(({ front }) => front.cpuSeconds * 1000)],
      ["Console: CPU time to start, ms", startUps.map(({ child }) => child.cpuSeconds * 1000)],
      ["`--decisions-only`: peak memory at start-up, MB", sidecars.map(({ peakMegabytes }) => peakMegabytes)],
      ["Front: peak memory at start-up, MB", startUps.map(({ front }) => front.peakMegabytes)],
      ["Console: peak memory at start-up, MB", startUps.map(({ child }) => child.peakMegabytes)],
      ["Front: peak memory after all of these, MB", fronts.map(({ peakMegabytes }) => peakMegabytes)],
      ["Console: peak memory after all of these, MB", children.map(({ peakMegabytes }) => peakMegabytes)],
    );
    printTable(
      "Growth, three layers",
      ["Users", ...sizes.map(figure), "Largest to smallest"],
      rows.map(([name, values]) => [name, ...values, times(values.at(-1)! / values[0]!)]),
    );
  });
}
