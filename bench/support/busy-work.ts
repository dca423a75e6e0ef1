import { setTimeout as sleep } from "node:timers/promises";
import { documentFor } from "./document";
import type { Organisation } from "./organisation";
import { API_KEY, metricOf, signIn, type Server } from "./servers";
import { timeWizard } from "./wizard";

// Each bit of a version's number is one way in which it differs.
const FEW = 0b01;
const MOST = 0b10;

const listOf = (prefix: string, length: number) => Array.from({ length }, (_, index) => `${prefix}${index}`);

/** A permission that the steady load never asks for. Everyone has it, where two lists share a value. */
const PROBE = {
  objectTypes: { probe: { operations: ["match"] } },
  staticRole: { everyone: true, permissions: { probe: ["match"] } },
  dynamicRole: { everyone: true, permissions: { probe: ["match"] }, rule: "context.a.exists(x, x in context.b)" },
};

const probing = (a: string[], b: string[]) => ({
  subject: { type: "user", id: "user1" },
  action: { name: "match" },
  resource: { type: "probe", id: "1" },
  context: { a, b },
});

/** They differ in a role and in users' names, which leaves the answers as they are. */
export function versionsOf(organisation: Organisation) {
  const base = documentFor(organisation);
  if (!("dynamicRoles" in base)) throw new Error("This needs three layers.");
  const document = {
    ...base,
    attributes: { ...base.attributes, context: { ...base.attributes.context, a: "list", b: "list" } },
    objectTypes: { ...base.objectTypes, ...PROBE.objectTypes },
    dynamicRoles: { ...base.dynamicRoles, probe: PROBE.dynamicRole },
  };
  return ["Kim", "Lee"].flatMap((usual) =>
    ["Park", "Han"].map((rare) => {
      const users = base.users.map((user, index) => ({ ...user, name: index % 100 === 0 ? rare : usual }));
      const staticRoles = { ...base.staticRoles, probe: PROBE.staticRole, spare: { description: rare } };
      return {
        json: Buffer.from(JSON.stringify({ ...document, users, staticRoles })),
        staffList: new Blob([["id,name", ...users.map(({ id, name }) => `${id},${name}`)].join("\n")]),
      };
    }),
  );
}

/** What a server is made to do while its decisions are timed. Each piece checks what it gets. */
export class BusyWork {
  private stored = 0;

  private constructor(
    private readonly server: Server,
    private readonly cookie: string,
    private readonly versions: ReturnType<typeof versionsOf>,
  ) {}

  static async on(server: Server, organisation: Organisation): Promise<BusyWork> {
    const work = new BusyWork(server, await signIn(server), versionsOf(organisation));
    await work.importWith(FEW);
    return work;
  }

  all(): Record<string, () => Promise<unknown>> {
    const { server, cookie, versions } = this;
    const edit = JSON.stringify({ everyone: true, permissions: { "record-d0": ["plan"] } });
    const signingIn = String(new URLSearchParams({ email: `a${"\u0301\u0316".repeat(60_000)}`, password: "none" }));
    const hugePost = Buffer.alloc(30 * 2 ** 20, "a");
    const emptyUsers = Buffer.from(`{"format":1,"users":[${Array(2_000_000).fill("{}").join()}]}`);
    const rule = `[${listOf("", 30)}].all(a, [${listOf("", 30)}].all(b, a + b + user.clearance > 0))`;
    const batch = { ...probing(listOf("a", 700), listOf("b", 700)), evaluations: Array(500).fill({}) };
    const search = probing(["same"], ["same"]);
    return {
      "Import that changes 1% of users": () => this.importWith(FEW),
      "Import that changes every user": () => this.importWith(FEW | MOST),
      "Staff list through the wizard": () => timeWizard(server, cookie, this.next(MOST).staffList, "staff.csv"),
      "Preview of an import": () => server.call("PUT", "/api/v1/policy?dryRun=true", versions[this.stored ^ FEW]!.json),
      "Preview of a role for everyone": () => server.call("PUT", "/api/v1/static-roles/staff-d0?dryRun=true", edit),
      "Export as JSON": () => server.call("GET", "/api/v1/policy"),
      "Export as YAML": () => server.call("GET", "/api/v1/policy?format=yaml"),
      "Export of who can do what, as CSV": () =>
        this.browse("GET", "/api/console/export?report=matrix&permissions=plan&format=csv"),
      "Preview of a slow rule": () =>
        this.browse("POST", "/api/console/matches", JSON.stringify({ layer: "static", rule, types: [] })),
      "Batch of 500 over two lists of 700": () => server.call("POST", "/access/v1/evaluations", JSON.stringify(batch)),
      "Search that finds every user": () => server.call("POST", "/access/v1/search/subject", JSON.stringify(search)),
      "Sign-in name of 120,000 accents, 20 a second": () =>
        Promise.all([this.refused("POST", "/api/auth/callback/credentials", signingIn), sleep(50)]),
      "Sign-in post of 30 MB, one a second": () =>
        Promise.all([this.refused("POST", "/api/auth/callback/credentials", hugePost), sleep(1000)]),
      "Document of two million empty users": () => this.refused("PUT", "/api/v1/policy", emptyUsers),
      "Console killed, then its first users page": () => this.killConsole().then(() => this.browse("GET", "/users")),
    };
  }

  private next(changed: number) {
    this.stored ^= changed;
    return this.versions[this.stored]!;
  }

  private importWith(changed: number): Promise<unknown> {
    return this.server.call("PUT", "/api/v1/policy", this.next(changed).json);
  }

  private browse(method: string, route: string, body?: string): Promise<unknown> {
    return this.server.call(method, route, body, { Cookie: this.cookie, Origin: this.server.origin });
  }

  private async refused(method: string, route: string, body: string | Buffer<ArrayBuffer>): Promise<void> {
    const headers = { Authorization: `Bearer ${API_KEY}` };
    const response = await fetch(this.server.origin + route, { method, body, headers });
    await response.arrayBuffer();
    if (response.status < 400 || response.status >= 500) throw new Error(`${route} gave ${response.status}.`);
  }

  private async killConsole(): Promise<void> {
    const restarts = await metricOf(this.server, "console_restarts_total");
    process.kill(this.server.consolePid(), "SIGKILL");
    while ((await metricOf(this.server, "console_restarts_total")) === restarts) await sleep(100);
  }
}
