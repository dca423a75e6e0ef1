import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { BEAT_INTERVAL } from "../../lib/server/link";
import { connect } from "../../lib/store/connect";
import { launchEmbedded } from "../../lib/store/embedded/launch";
import { documentFor } from "./document";
import type { Organisation } from "./organisation";

export const API_KEY: string = randomUUID();
export const ADMIN = { email: "admin@example.org", password: randomUUID() };

export interface Usage {
  cpuSeconds: number;
  peakMegabytes: number;
}

export interface Server {
  origin: string;
  /** Of the process that was started, which is the one that decides. */
  usage(): Promise<Usage>;
  consolePid(): number;
  /** Gives the body, and throws unless the request succeeded. */
  call(method: string, route: string, body?: string | Buffer<ArrayBuffer>, headers?: object): Promise<Buffer>;
  stop(): Promise<void>;
}

// The console process inherits this, and has messages of its own.
const REPORT_USAGE =
  'data:text/javascript,process.on("message", (asked) => asked === "usage" && process.send(process.resourceUsage()))';

/** For the servers, such as --cpu-prof. */
const NODE_FLAGS = process.env.BENCH_NODE_FLAGS?.split(" ") ?? [];

/** A PostgreSQL and servers of a suite's own, on the loopback address. */
export class Site {
  private readonly servers: Server[] = [];

  private constructor(
    private readonly folder: string,
    private readonly url: string,
  ) {}

  static async during(work: (site: Site) => Promise<void>): Promise<void> {
    const folder = await mkdtemp(path.join(tmpdir(), "fa-rbac-bench-"));
    const { url, release } = await launchEmbedded(folder);
    const site = new Site(folder, url);
    try {
      await work(site);
    } finally {
      await Promise.all(site.servers.map((server) => server.stop()));
      await release();
      await rm(folder, { recursive: true });
    }
  }

  /** Gives its URL. */
  async emptyDatabase(): Promise<string> {
    const name = `bench_${randomUUID().slice(0, 8)}`;
    const client = await connect(this.url);
    await client.query(`CREATE DATABASE ${name}`).finally(() => client.end());
    return this.url.replace("/postgres?", `/${name}?`);
  }

  /** Gives the URL of a new database that holds the organisation. */
  async databaseWith(organisation: Organisation): Promise<string> {
    const url = await this.emptyDatabase();
    const server = await this.serve(url);
    await server.call("PUT", "/api/v1/policy", JSON.stringify(documentFor(organisation)));
    await server.stop();
    return url;
  }

  serve(databaseUrl: string, settings?: Record<string, string>, flags: string[] = []): Promise<Server> {
    return this.start([path.resolve("dist/cli.js"), "serve", ...flags], {
      PORT: "0",
      DATABASE_URL: databaseUrl,
      FA_RBAC_DATA_DIR: this.folder,
      FA_RBAC_API_KEY: API_KEY,
      FA_RBAC_ADMIN_EMAIL: ADMIN.email,
      FA_RBAC_ADMIN_PASSWORD: ADMIN.password,
      ...settings,
    });
  }

  /** Runs Node with these arguments, until it prints "ready at" and its address. */
  async start(args: string[], settings?: Record<string, string>): Promise<Server> {
    const child = spawn(process.execPath, [...NODE_FLAGS, "--import", REPORT_USAGE, ...args], {
      cwd: this.folder,
      env: { NODE_ENV: "production", ...settings },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    let consolePid: number | undefined;
    createInterface(child.stderr!).on("line", (line) => {
      const announced = /"pid":(\d+),"msg":"The console process is ready"/.exec(line)?.[1];
      if (announced) consolePid = Number(announced);
      if (!line.includes('"level":"info"')) console.error(line);
    });
    const exited = once(child, "exit");
    const origin = await new Promise<string>((resolve, reject) => {
      child.stdout!.on("data", (text) => /ready at (\S+)/.test(text) && resolve(/ready at (\S+)/.exec(text)![1]!));
      exited.then(() => reject(new Error("A server did not start.")));
    });
    const server: Server = {
      origin,
      consolePid() {
        if (consolePid === undefined) throw new Error("This server has no console process.");
        return consolePid;
      },
      async usage() {
        child.send("usage");
        const [{ userCPUTime, systemCPUTime, maxRSS }] = (await once(child, "message")) as [NodeJS.ResourceUsage];
        return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1024 };
      },
      async call(method, route, body, headers) {
        const response = await fetch(origin + route, {
          method,
          body,
          headers: { Authorization: `Bearer ${API_KEY}`, "Content-Type": "application/json", ...headers },
          redirect: "error",
        });
        const chunks: Uint8Array[] = [];
        await response.body?.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
        if (!response.ok) throw new Error(`${method} ${route} gave ${response.status}: ${Buffer.concat(chunks)}`);
        return Buffer.concat(chunks);
      },
      async stop() {
        if (child.connected) child.disconnect();
        child.kill();
        await exited;
      },
    };
    this.servers.push(server);
    return server;
  }
}

export async function metricOf(server: Server, name: string): Promise<number> {
  const metrics = String(await server.call("GET", "/metrics"));
  return Number(new RegExp(`^fa_rbac_${name} (.*)`, "m").exec(metrics)![1]);
}

/** It waits for the console process's next report. */
export async function consoleUsage(server: Server): Promise<Usage> {
  await sleep(1.2 * BEAT_INTERVAL);
  return {
    cpuSeconds: await metricOf(server, "console_cpu_seconds_total"),
    peakMegabytes: (await metricOf(server, "console_peak_resident_memory_bytes")) / 2 ** 20,
  };
}

/** Gives the administrator's cookie. */
export async function signIn({ origin }: Server): Promise<string> {
  const cookiesOf = ({ headers }: Response) => headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  const form = await fetch(`${origin}/api/auth/csrf`);
  const { csrfToken } = (await form.json()) as { csrfToken: string };
  const signedIn = await fetch(`${origin}/api/auth/callback/credentials`, {
    method: "POST",
    headers: { Cookie: cookiesOf(form).join("; ") },
    body: new URLSearchParams({ ...ADMIN, csrfToken }),
    redirect: "manual",
  });
  return cookiesOf(signedIn).join("; ");
}
