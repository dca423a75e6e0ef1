import { setTimeout as sleep } from "node:timers/promises";
import { inTurns, median, millisecondsOf, printTable } from "./support/figures";
import { plainOrganisation, seeded } from "./support/organisation";
import { API_KEY, Site } from "./support/servers";

const ROUNDS = 15;

/** How long a withdrawal on one server takes to reach another. */
export function run(): Promise<void> {
  return Site.during(async (site) => {
    const url = await site.databaseWith(plainOrganisation(1000));
    const [first, second] = await Promise.all([site.serve(url), site.serve(url)]);
    const create = async (route: string, body: object) =>
      JSON.parse(String(await first.call("POST", route, JSON.stringify(body)))) as { id: string; token: string };
    const below = seeded(1);

    async function withdraw(route: string, { key = API_KEY, context = {} } = {}): Promise<number> {
      const request = {
        subject: { type: "user", id: "user0" },
        action: { name: "read" },
        resource: { type: "data9", id: "1" },
        context,
      };
      async function untilAllowed(wanted: boolean): Promise<void> {
        for (; ; await sleep(2)) {
          const response = await fetch(`${second.origin}/access/v1/evaluation`, {
            method: "POST",
            headers: { Authorization: `Bearer ${key}`, "Content-Type": "application/json" },
            body: JSON.stringify(request),
          });
          if (response.status !== 200 && response.status !== 401) throw new Error(await response.text());
          if (((await response.text()) === '{"decision":true}') === wanted) return;
        }
      }
      await untilAllowed(true);
      // So that withdrawals fall anywhere between two of the follower's polls.
      await sleep(below(500));
      await first.call("DELETE", route);
      return millisecondsOf(() => untilAllowed(false));
    }

    const member = "/api/v1/static-roles/group99/members/user0";
    const withdrawals = {
      "A role revoked": () => withdraw(member),
      async "A session ended"() {
        const { id } = await create("/api/v1/sessions", { user: "user0", roles: ["group99"] });
        return withdraw(`/api/v1/sessions/${id}`, { context: { session: id } });
      },
      async "A key revoked"() {
        const { id, token } = await create("/api/v1/keys", { name: "brief", scopes: ["decide"] });
        return withdraw(`/api/v1/keys/${id}`, { key: token });
      },
    };
    const measures = Object.values(withdrawals).map((measure) => () => first.call("PUT", member).then(measure));
    const samples = await inTurns(ROUNDS, measures);
    printTable(
      "From one server's response until another server refuses, in ms",
      ["Withdrawal", "Median", "Longest"],
      Object.keys(withdrawals).map((name, index) => [name, median(samples[index]!), Math.max(...samples[index]!)]),
    );
  });
}
