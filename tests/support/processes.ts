import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";

export const API_KEY = "a-key-that-only-these-tests-know-0123456789";
export const ADMIN = { email: "admin@example.org", password: "a password for tests" };

const CLI = path.resolve("dist/cli.js");

export const scratchFolder = () => mkdtempSync(path.join(process.env.FA_RBAC_TEST_SCRATCH ?? tmpdir(), "scratch-"));

export async function sql(url, text, values = undefined) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(text, values).finally(() => client.end());
}

export async function newDatabase(options = "") {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await sql(process.env.FA_RBAC_TEST_POSTGRES, `CREATE DATABASE ${name} ${options}`);
  return process.env.FA_RBAC_TEST_POSTGRES.replace("/postgres?", `/${name}?`);
}

/** The built command, with none of the developer's own settings. */
export function startCommand(args, { env = {}, cli = CLI, nodeFlags = [], ...options } = {}) {
  const child = spawn(process.execPath, [...nodeFlags, cli, ...args], {
    env: { PATH: process.env.PATH, TMPDIR: process.env.TMPDIR, DATABASE_URL: "", ...env },
    ...options,
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  child.stdin.on("error", () => {});
  return { child, output, ended: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export function runCommand(args, { input = "", ...options } = {}) {
  const { child, ended } = startCommand(args, options);
  child.stdin.end(input);
  return ended;
}

/** A real server on a free port of the loopback address. It has its own new database, unless the settings say otherwise. */
export async function startServer(settings = {}, { flags = [], ...options } = {}) {
  const defaults = {
    PORT: "0",
    // Every receiver of the tests is on the loopback address.
    FA_RBAC_WEBHOOK_ALLOW_PRIVATE: "true",
    FA_RBAC_API_KEY: API_KEY,
    FA_RBAC_ADMIN_EMAIL: ADMIN.email,
    FA_RBAC_ADMIN_PASSWORD: ADMIN.password,
  };
  const env = {
    ...defaults,
    FA_RBAC_DATA_DIR: settings.FA_RBAC_DATA_DIR ?? scratchFolder(),
    DATABASE_URL: settings.DATABASE_URL ?? (await newDatabase()),
    ...settings,
  };
  const { child, output, ended } = startCommand(["serve", ...flags], { env, ...options });
  const announced = await new Promise((resolve, reject) => {
    child.stdout.on(
      "data",
      () => /ready at \S+\s/.test(output.stdout) && resolve(/ready at (\S+)/.exec(output.stdout)[1]),
    );
    ended.then(({ stderr }) => reject(new Error(`The server did not start: ${stderr}`)));
  });

  const origin = env.FA_RBAC_PUBLIC_URL ? `http://127.0.0.1:${env.PORT}` : announced;

  async function call(method, route, body = undefined, headers = {}) {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const all = {
      Authorization: `Bearer ${API_KEY}`,
      "Content-Type": typeof body === "string" && !/^\s*[{[]/.test(body) ? "application/yaml" : "application/json",
      ...headers,
    };
    const response = await fetch(origin + route, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: Object.entries(all).filter(([, value]) => value !== undefined),
      redirect: "manual",
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      json: /json/.test(response.headers.get("content-type")) ? JSON.parse(text) : undefined,
    };
  }
  return {
    origin,
    env,
    output,
    child,
    call,
    decide: async (request, headers = {}) =>
      (await call("POST", "/access/v1/evaluation?explain=reason", request, headers)).json,
    stop: (signal = "SIGTERM") => (child.kill(signal), ended),
  };
}

export async function load(server, document) {
  const { status, text, json } = await server.call("PUT", "/api/v1/policy?liftGuards=true", document);
  if (status !== 200) throw new Error(`The policy was refused: ${text}`);
  return json;
}

/** Gives a function that puts a document back in force. It saves the time where nothing was written since. */
export function restorerOf(document) {
  let restoredAt;
  return async (server) => {
    const { headers } = await server.call("GET", "/api/v1/settings");
    if (headers.get("x-policy-revision") !== restoredAt) restoredAt = String((await load(server, document)).revision);
  };
}

/** Calls the management API of a server. */
export const managing =
  (server) =>
  (method, route, ...rest) =>
    server.call(method, `/api/v1${route}`, ...rest);
