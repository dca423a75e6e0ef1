import { once } from "node:events";
import { createServer } from "node:net";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ask, HOSPITAL, SMALL_HOSPITAL, textOf } from "../support/policies";
import {
  load,
  managing,
  newDatabase,
  runCommand,
  scratchFolder,
  sql,
  startCommand,
  startServer,
} from "../support/processes";

async function started(settings) {
  const server = await startServer(settings);
  onTestFinished(() => server.stop());
  return server;
}

async function takenPort() {
  const listener = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(listener, "listening");
  onTestFinished(() => void listener.close());
  return listener.address().port;
}

async function failedStart(env) {
  const { code, stderr } = await runCommand(["serve"], {
    env: { PORT: "0", FA_RBAC_DATA_DIR: scratchFolder(), ...env },
  });
  expect(code).toBe(2);
  return stderr.trim().split("\n");
}

test("a taken port, an unreachable database and each bad setting get one clear line", async () => {
  const port = await takenPort();
  expect(await failedStart({ PORT: String(port) })).toEqual([expect.stringContaining(String(port))]);
  const lines = await failedStart({ DATABASE_URL: `postgresql://someone:hush@127.0.0.1:${port}/none` });
  expect(lines).toEqual([expect.stringMatching(/database/)]);
  expect(lines[0]).not.toContain("hush");
  expect(await failedStart({ PORT: "http", FA_RBAC_API_KEY: "short" })).toHaveLength(2);
});

test("a database from a newer release is refused untouched", async () => {
  const DATABASE_URL = await newDatabase();
  await runCommand(["import", SMALL_HOSPITAL], { env: { DATABASE_URL } });
  await sql(
    DATABASE_URL,
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '29990101_later', now())`,
  );
  const contents = async () =>
    (await sql(DATABASE_URL, `SELECT * FROM _prisma_migrations, "LogEntry" ORDER BY id`)).rows;
  const before = await contents();
  expect(
    await failedStart({ DATABASE_URL, FA_RBAC_ADMIN_EMAIL: "a@example.org", FA_RBAC_ADMIN_PASSWORD: "long enough" }),
  ).toEqual([expect.stringMatching(/newer/)]);
  expect(await contents()).toEqual(before);
});

test("the embedded database keeps everything over Ctrl-C, and its backup restores whole", async () => {
  const [source, target] = [0, 1].map(() => ({ DATABASE_URL: "", FA_RBAC_DATA_DIR: scratchFolder() }));
  const contentsOf = (server) =>
    Promise.all(
      ["/policy", "/history", "/accounts", "/keys", "/decisions", "/verification"].map(
        async (route) => (await managing(server)("GET", route)).json,
      ),
    );
  const first = await started(source);
  await load(first, textOf(HOSPITAL));
  await managing(first)("POST", "/keys", { name: "A key", scopes: ["read"] });
  await first.decide(ask("mina", "read", "chart"));
  expect((await first.stop("SIGINT")).code).toBe(0);

  const contents = await contentsOf(await started(source));
  expect(contents[4].items).toHaveLength(1);
  const file = path.join(scratchFolder(), "backup");
  expect(await runCommand(["backup", file], { env: source })).toMatchObject({ code: 0 });
  expect(await runCommand(["restore", file], { env: source })).toMatchObject({ code: 2 });
  expect(await runCommand(["restore", file], { env: target })).toMatchObject({ code: 0 });
  const restored = await started(target);
  expect(await contentsOf(restored)).toEqual(contents);
  await restored.decide(ask("mina", "read", "chart"));
  expect((await contentsOf(restored))[4].items).toHaveLength(2);
});

test("the example application obeys the policy, and fails closed", async () => {
  const server = await started();
  await load(server, textOf("examples/protected-app/policy.yaml"));
  const env = {
    PORT: "0",
    FA_RBAC_URL: server.origin,
    FA_RBAC_API_KEY: server.env.FA_RBAC_API_KEY,
    NOTES_DATABASE_URL: await newDatabase(),
  };
  const { child } = startCommand([], { cli: "examples/protected-app/server.js", env });
  onTestFinished(() => void child.kill());
  const [origin] = /http\S+/.exec((await once(child.stdout, "data"))[0]);
  const statusOf = async (method, user, id) =>
    (await fetch(`${origin}/notes/${id}`, { method, headers: { "X-User": user } })).status;
  expect(await statusOf("GET", "ben", 1)).toBe(200);
  expect(await statusOf("GET", "cyd", 1)).toBe(403);
  expect(await statusOf("DELETE", "ben", 1)).toBe(403);
  expect(await statusOf("DELETE", "ben", 2)).toBe(200);

  const write = (user, body, team) =>
    fetch(`${origin}/notes?as=${user}`, { method: "POST", body: new URLSearchParams({ body, team }) });
  expect((await write("dee", "Not my team", "design")).status).toBe(403);
  expect((await write("ada", "<b>Bold</b>", "design")).status).toBe(200);
  async function notesSeenBy(user) {
    const page = await (await fetch(`${origin}/?as=${user}`)).text();
    return [...page.matchAll(/<p>([^<]*)<small>/g)].map(([, body]) => body);
  }
  expect(await notesSeenBy("ben")).toEqual(["&#60;b&#62;Bold&#60;/b&#62;", "Draft: a new logo?", "Order more paper."]);
  expect(await notesSeenBy("eli")).toHaveLength(6);
  expect(await notesSeenBy("cyd")).toEqual([]);

  await server.stop();
  expect(await statusOf("GET", "ben", 1)).toBe(503);
  expect((await fetch(origin)).status).toBe(503);
});
