import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { eventually } from "./fault-scenes";
import { sql } from "./processes";

const GATE = 4242;

/**
 * Holds each statement that inserts into a table a row which passes a condition, until it is opened.
 * That stops a commit at a known step, however fast the machine is.
 */
export async function gateAt(url, table, condition) {
  await sql(
    url,
    `CREATE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql AS
       $$ BEGIN PERFORM pg_advisory_xact_lock_shared(${GATE}); RETURN NEW; END $$;
     CREATE TRIGGER gate AFTER INSERT ON "${table}" FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION wait_at_gate()`,
  );
  const keeper = new pg.Client(url).on("error", () => {});
  await keeper.connect();
  onTestFinished(() => keeper.end());
  await keeper.query(`SELECT pg_advisory_lock(${GATE})`);
  const waiting = `SELECT 1 FROM pg_locks WHERE NOT granted AND objid = ${GATE}
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  return {
    reached: () => eventually(async () => expect((await keeper.query(waiting)).rowCount).toBe(1)),
    close: () => keeper.query(`SELECT pg_advisory_lock(${GATE})`),
    open: () => keeper.query(`SELECT pg_advisory_unlock(${GATE})`),
  };
}

/** The console process that a server last started. */
export async function consolePidOf(server, after = undefined) {
  return eventually(() => {
    const pid = Number(
      [...server.output.stderr.matchAll(/"pid":(\d+),"msg":"The console process is ready"/g)].at(-1)[1],
    );
    expect(pid).not.toBe(after);
    return pid;
  });
}

/** Until the test ends, or what this gives is called. */
export function freeze(pid) {
  process.kill(pid, "SIGSTOP");
  const thaw = () => isAlive(pid) && process.kill(pid, "SIGCONT");
  onTestFinished(() => void thaw());
  return thaw;
}

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export async function metricOf(server, name) {
  const { text } = await server.call("GET", "/metrics");
  return Number(
    text
      .split("\n")
      .find((line) => line.startsWith(`fa_rbac_${name} `))
      .split(" ")[1],
  );
}
