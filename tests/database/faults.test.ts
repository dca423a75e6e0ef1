import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import path from "node:path";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../lib/policy/limits";
import { launchEmbedded } from "../../lib/store/embedded/launch";
import {
  assign,
  evaluate,
  eventually,
  expectSound,
  mayOrder,
  ordering,
  readiness,
  revoke,
  serverBehindFaults,
  serverWith,
  SHOP,
  shopServer,
} from "../support/fault-scenes";
import { API_KEY, newDatabase, scratchFolder, sql } from "../support/processes";

const WRITERS = 4;

/** Writers that each add a user and that user's role in one commit, over and over, while a stranger keeps asking. */
function startWriting(server) {
  const acknowledged = [];
  let [sent, strangerWasAllowed, isOver] = [0, false, false];
  async function write() {
    const id = `new${sent++}`;
    const document = { format: 1, users: [{ id }], staticRoles: { buyer: { members: [id] } } };
    if ((await server.call("PUT", "/api/v1/policy?merge=true", document)).status === 200) acknowledged.push(id);
  }
  const ask = async () => (strangerWasAllowed ||= (await mayOrder(server, "u0")) === true);
  const loops = [ask, ...Array(WRITERS).fill(write)].map(async (step) => {
    while (!isOver)
      await step()
        .catch(() => {})
        .then(() => new Promise((resolve) => setTimeout(resolve, 5)));
  });
  const stop = () => ((isOver = true), Promise.all(loops));
  onTestFinished(stop);
  return {
    stop,
    moreAcknowledged(wanted = acknowledged.length + 10) {
      return eventually(() => expect(acknowledged.length).toBeGreaterThanOrEqual(wanted));
    },
    async expectKeptBy(survivor) {
      await stop();
      const { users, staticRoles } = await expectSound(survivor);
      const added = users.map(({ id }) => id).filter((id) => id.startsWith("new"));
      expect(added).toEqual(expect.arrayContaining(acknowledged));
      expect(staticRoles.buyer.members).toEqual(added);
      expect(await mayOrder(survivor, acknowledged.at(-1))).toBe(true);
      expect(strangerWasAllowed).toBe(false);
    },
  };
}

const EVERYONE_BUYS = {
  ...SHOP,
  staticRoles: { ...SHOP.staticRoles, buyer: { ...SHOP.staticRoles.buyer, members: SHOP.users.map(({ id }) => id) } },
};

/** Holds an import at its last step: its tables are written, and its log entry is not. */
async function stallImport(server, url) {
  const blocker = new pg.Client(url).on("error", () => {});
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query('BEGIN; LOCK TABLE "LogChange" IN EXCLUSIVE MODE');
  const status = server.call("PUT", "/api/v1/policy", EVERYONE_BUYS).then(
    (response) => response.status,
    () => "no answer",
  );
  const waiting = `SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '"LogChange"'::regclass
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  await eventually(async () => expect((await blocker.query(waiting)).rowCount).toBe(1));
  expect(await mayOrder(server, "u1")).toBe(false);
  return { status, release: () => blocker.end() };
}

async function expectImportLeftNothing(server) {
  expect((await expectSound(server)).staticRoles.buyer.members).not.toContain("u1");
  expect(await mayOrder(server, "u1")).toBe(false);
}

describe("kill -9 of the server", () => {
  test("amid writes loses none that was acknowledged, and amid an import leaves none of it", async () => {
    const first = await shopServer();
    const writing = startWriting(first);
    await writing.moreAcknowledged();
    await first.stop("SIGKILL");
    const second = await serverWith(first.env);
    await writing.expectKeptBy(second);

    const stalled = await stallImport(second, second.env.DATABASE_URL);
    await second.stop("SIGKILL");
    await stalled.release();
    expect(await stalled.status).toBe("no answer");
    const third = await serverWith(first.env);
    await expectImportLeftNothing(third);
    expect((await third.call("PUT", "/api/v1/policy", EVERYONE_BUYS)).status).toBe(200);
  });
});

describe("the embedded PostgreSQL", () => {
  async function embeddedShop() {
    const folder = scratchFolder();
    // Whatever the test leaves running in the folder is joined, and then stopped.
    onTestFinished(async () => (await launchEmbedded(folder)).release());
    const server = await shopServer({ DATABASE_URL: "", FA_RBAC_DATA_DIR: folder });
    const { url, release } = await launchEmbedded(folder);
    await release();
    const mainProcess = () => Number.parseInt(readFileSync(path.join(folder, "postgres/postmaster.pid"), "utf8"));
    /** Gives what sends SIGKILL to each of its processes. */
    async function aimAtDatabase() {
      const { rows } = await sql(url, "SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()");
      return () => [mainProcess(), ...rows.map(({ pid }) => pid)].forEach(killIfAlive);
    }
    return { server, url, mainProcess, aimAtDatabase };
  }

  function killIfAlive(pid) {
    try {
      process.kill(pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }

  test("is started again after kill -9 amid writes, and amid an import", async () => {
    const { server, url, mainProcess, aimAtDatabase } = await embeddedShop();
    const writing = startWriting(server);
    await writing.moreAcknowledged();
    const killed = mainProcess();
    killIfAlive(killed);
    await eventually(() => expect(server.output.stderr).toContain("The database is back"));
    await writing.moreAcknowledged();
    expect(mainProcess()).not.toBe(killed);
    await writing.expectKeptBy(server);

    const stalled = await stallImport(server, url);
    (await aimAtDatabase())();
    expect(await stalled.status).toBe(503);
    await expectImportLeftNothing(server);
    await eventually(async () => expect((await assign(server, "u1")).status).toBe(200));
  });

  test("is adopted after kill -9 of the server, and recovers after kill -9 of both", async () => {
    const { server: first, mainProcess, aimAtDatabase } = await embeddedShop();
    const orphan = mainProcess();
    await first.stop("SIGKILL");
    const second = await serverWith(first.env);
    expect(mainProcess()).toBe(orphan);

    const writing = startWriting(second);
    await writing.moreAcknowledged();
    const killDatabase = await aimAtDatabase();
    const ended = second.stop("SIGKILL");
    killDatabase();
    await ended;
    await writing.expectKeptBy(await serverWith(first.env));
  });
});

describe("a faulty network to the database", () => {
  async function shopBehindFaults(settings = {}) {
    const url = await newDatabase();
    const { network, server } = await serverBehindFaults(url, settings);
    await server.call("PUT", "/api/v1/policy", SHOP);
    return { network, server };
  }

  test("that drops connections loses no acknowledged write, and a commit whose reply is lost still comes into force", async () => {
    const { network, server } = await shopBehindFaults();
    network.faults.losesNextCommitReply = true;
    expect((await assign(server, "u2")).status).toBe(503);
    await eventually(async () => expect(await mayOrder(server, "u2")).toBe(true));
    await eventually(async () => expect((await revoke(server, "u2")).status).toBe(200));

    const writing = startWriting(server);
    for (let drops = 0; drops < 5; drops++) await writing.moreAcknowledged().then(network.dropConnections);
    await writing.moreAcknowledged();
    await writing.expectKeptBy(server);
  });

  test("that is down leaves decisions going, and refuses whatever needs the database", async () => {
    const { network, server } = await shopBehindFaults({ FA_RBAC_MAX_STALE_SECONDS: "3600" });
    const { revision } = (await assign(server, "u1")).json;
    const session = (await server.call("POST", "/api/v1/sessions", { user: "u1", roles: ["buyer"] })).json.id;
    network.cut();
    await eventually(() => expect(server.output.stderr).toContain("Lost the database"));

    expect([await mayOrder(server, "u1"), await mayOrder(server, "u2")]).toEqual([true, false]);
    expect(await readiness(server)).toBe(200);
    expect((await assign(server, "u2")).status).toBe(503);
    expect(await mayOrder(server, "u2")).toBe(false);
    expect((await evaluate(server, ordering("u1"), { "X-Min-Revision": revision + 1 })).status).toBe(503);
    expect((await evaluate(server, ordering("u1", { session }))).status).toBe(503);

    network.mend();
    await eventually(async () =>
      expect((await evaluate(server, ordering("u1", { session }))).json).toEqual({ decision: true }),
    );
    // What was decided meanwhile was kept for the decision log.
    await eventually(async () =>
      expect((await server.call("GET", "/api/v1/decisions?user=u2")).json.items).toHaveLength(2),
    );
  });
});

describe("slow and oversized requests", () => {
  /** Sends the head of a request, and leaves the rest to the test. */
  async function begin(server, line, headers) {
    const socket = connect(Number(new URL(server.origin).port), "127.0.0.1").on("error", () => {});
    onTestFinished(() => socket.destroy());
    await once(socket, "connect");
    let received = "";
    socket.on("data", (bytes) => (received += bytes));
    const common = ["Host: localhost", `Authorization: Bearer ${API_KEY}`, "Content-Type: application/json"];
    socket.write([`${line} HTTP/1.1`, ...common, ...headers, "", ""].join("\r\n"));
    return { socket, answers: (pattern) => eventually(() => expect(received).toMatch(pattern)) };
  }
  const EVALUATION = "POST /access/v1/evaluation";

  test("hold up nobody else, change nothing unless they end, and are decided when they do", async () => {
    const server = await shopServer();
    await assign(server, "u1");
    const [request, document] = [ordering("u1"), EVERYONE_BUYS].map((body) => JSON.stringify(body));
    const decisions = await Promise.all(
      Array.from({ length: 100 }, () => begin(server, EVALUATION, [`Content-Length: ${request.length}`])),
    );
    for (const { socket } of decisions) socket.write(request.slice(0, -1));
    // All that it sends is a valid document, but it is less than was announced.
    const upload = await begin(server, "PUT /api/v1/policy", [`Content-Length: ${document.length + 1}`]);
    upload.socket.write(document);

    expect(await mayOrder(server, "u1")).toBe(true);
    expect((await revoke(server, "u1")).status).toBe(200);
    for (const { socket } of decisions) socket.write(request.slice(-1));
    for (const { answers } of decisions) await answers(/\{"decision":false\}$/);
    await once(upload.socket.end(), "close");
    expect((await expectSound(server)).staticRoles.buyer.members).toBeUndefined();
  });

  test("are ended if their head never is", async () => {
    const server = await serverWith();
    const socket = connect(Number(new URL(server.origin).port), "127.0.0.1");
    socket.write(`${EVALUATION} HTTP/1.1\r\nHost: localhost\r\n`);
    expect(await text(socket)).toMatch(/^HTTP\/1.1 408/);
  });

  test("are refused, whether their size is announced or not", async () => {
    const server = await shopServer();
    await assign(server, "u1");
    const announced = await begin(server, EVALUATION, [`Content-Length: ${LIMITS.requestBytes + 1}`]);
    await announced.answers(/^HTTP\/1.1 413/);
    const upload = await begin(server, "PUT /api/v1/policy", [`Content-Length: ${LIMITS.documentBytes + 1}`]);
    await upload.answers(/^HTTP\/1.1 413/);

    const padded = JSON.stringify(ordering("u1")).padEnd(LIMITS.requestBytes + 1);
    const endless = await begin(server, EVALUATION, ["Transfer-Encoding: chunked"]);
    endless.socket.write(`${padded.length.toString(16)}\r\n${padded}\r\n`);
    await endless.answers(/^HTTP\/1.1 413/);
    expect((await evaluate(server, padded.slice(0, -1))).json).toEqual({ decision: true });

    const longHead = await begin(server, EVALUATION, [`X-Request-ID: ${"x".repeat(20_000)}`]);
    await longHead.answers(/^HTTP\/1.1 431/);
    const deep = `{"subject":${"[".repeat(200_000)}${"]".repeat(200_000)}}`;
    expect((await evaluate(server, deep)).status).toBe(400);
    expect(await mayOrder(server, "u1")).toBe(true);
  });
});
