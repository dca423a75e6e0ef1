import { figure, inTurns, median, printTable, sizesIn } from "./support/figures";
import { evaluationsFor, Load } from "./support/load";
import { layeredOrganisation } from "./support/organisation";
import { metricOf, Site, type Server } from "./support/servers";

const ROUNDS = 5;
const ROUND_MILLISECONDS = 1000;
const CONNECTIONS = 32;

const ECHO_SERVER = `
  const server = require("node:http").createServer((request, response) => {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk)).on("end", () => {
      const body = JSON.stringify(JSON.parse(Buffer.concat(chunks)));
      response.writeHead(200, { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(body) });
      response.end(body);
    });
  });
  server.listen(0, "127.0.0.1", () => console.log("ready at http://127.0.0.1:" + server.address().port));`;

/** A round lasts until its decisions are written, so that none of the log's work goes uncounted. */
async function logIsWritten(server: Server): Promise<void> {
  while ((await metricOf(server, "decision_log_queue")) > 0) await new Promise((resolve) => setTimeout(resolve, 50));
  if ((await metricOf(server, "decision_log_dropped_total")) > 0) throw new Error("The decision log dropped entries.");
}

async function compare(site: Site, users: number): Promise<void> {
  const organisation = layeredOrganisation(users);
  const url = await site.databaseWith(organisation);
  const logging = await site.serve(url);
  // A stored key, since that is the dearer kind to check.
  const key = await logging.call("POST", "/api/v1/keys", JSON.stringify({ name: "load", scopes: ["decide"] }));
  const evaluations = evaluationsFor(organisation, JSON.parse(String(key)).token);
  const echoes = evaluations.map(({ request }) => ({ request, answer: String(request).split("\r\n").at(-1)! }));
  const contenders = [
    { name: "Bare node:http echo", server: await site.start(["--eval", ECHO_SERVER]), exchanges: echoes },
    {
      name: "Decision log off",
      server: await site.serve(url, { FA_RBAC_DECISION_LOG: "off" }),
      exchanges: evaluations,
    },
    { name: "Decision log on", server: logging, exchanges: evaluations },
  ];
  const rounds = contenders.map(({ server, exchanges }) => {
    const load = new Load(server, exchanges);
    return async () => {
      const before = await server.usage();
      const answers = await load.saturate(CONNECTIONS, ROUND_MILLISECONDS);
      if (server === logging) await logIsWritten(server);
      const cpuSeconds = (await server.usage()).cpuSeconds - before.cpuSeconds;
      return [(answers / ROUND_MILLISECONDS) * 1000, answers / cpuSeconds];
    };
  });
  await inTurns(2, rounds);
  const rates = (await inTurns(ROUNDS, rounds)).map((samples) =>
    [0, 1].map((column) => median(samples.map((sample) => sample[column]!))),
  );
  printTable(
    `HTTP evaluation, three layers, ${figure(users)} users`,
    ["Server", "Requests a second", "Requests a second of the server's CPU time"],
    contenders.map(({ name }, index) => [
      name,
      ...rates[index]!.map((rate, column) => `${figure(rate)} (${Math.round((100 * rate) / rates[0]![column]!)}%)`),
    ]),
  );
  await Promise.all(contenders.map(({ server }) => server.stop()));
}

/** The evaluation endpoint, beside a server that only echoes JSON. Arguments: numbers of users. */
export function run(args: string[]): Promise<void> {
  return Site.during(async (site) => {
    for (const users of sizesIn(args, [10_000])) await compare(site, users);
  });
}
