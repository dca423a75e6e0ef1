import { appendFileSync, chownSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { connect } from "../../lib/store/connect";
import { launchEmbedded } from "../../lib/store/embedded/launch";
import { selfSignedCertificate } from "../support/certificate";
import { eventually } from "../support/fault-scenes";
import { runOn } from "../support/installations";
import { SMALL_HOSPITAL } from "../support/policies";
import { scratchFolder, sql } from "../support/processes";

let database, certificateFile;

const urlWith = (query, host = "localhost") =>
  database.url.replace("127.0.0.1", host).replace("sslmode=disable", query);

async function isEncrypted(url) {
  const client = await connect(url);
  const { rows } = await client.query("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()");
  await client.end();
  return rows[0].ssl;
}

// A PostgreSQL of its own, which takes only TLS and has a self-signed certificate for localhost.
beforeAll(async () => {
  const folder = scratchFolder();
  const inCluster = (name) => path.join(folder, "postgres", name);
  database = await launchEmbedded(folder);
  const { certificate, key } = selfSignedCertificate("localhost");
  const { uid, gid } = statSync(inCluster("."));
  for (const [name, text] of Object.entries({ "server.crt": certificate, "server.key": key })) {
    writeFileSync(inCluster(name), text, { mode: 0o600 });
    chownSync(inCluster(name), uid, gid);
  }
  certificateFile = inCluster("server.crt");
  appendFileSync(inCluster("postgresql.conf"), "ssl = on\n");
  writeFileSync(inCluster("pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n");
  await sql(database.url, "SELECT pg_reload_conf()");
  await eventually(() => isEncrypted(urlWith("sslmode=no-verify")));
});
afterAll(() => database.release());

test("a self-signed certificate is refused with one line that says what to set", async () => {
  const { code, stderr } = await runOn(urlWith("sslmode=require"), "serve");
  expect(code).toBe(2);
  expect(stderr).toMatch(/^Cannot reach the database .*self.signed.*sslrootcert=FILE.*sslmode=no-verify.*\n$/);
});

test("with that certificate named, a command works and warns of nothing", async () => {
  const url = urlWith(`sslmode=require&sslrootcert=${certificateFile}&schema=ours`);
  expect(await runOn(url, "import", SMALL_HOSPITAL)).toMatchObject({ code: 0, stderr: "" });
  expect(await runOn(url, "backup", path.join(scratchFolder(), "backup"))).toMatchObject({ code: 0, stderr: "" });
});

test.each(["sslmode=prefer", "sslmode=verify-ca", "sslmode=verify-full", "sslrootcert=system"])(
  "%s verifies too",
  (query) => expect(connect(urlWith(query))).rejects.toThrow(/not trusted/),
);

test("a certificate for another name is refused, and the advice works", async () => {
  const trusted = `sslrootcert=${certificateFile}`;
  const advice = "sslmode=verify-ca&uselibpqcompat=true";
  await expect(connect(urlWith(`sslmode=require&${trusted}`, "127.0.0.1"))).rejects.toThrow(advice);
  expect(await isEncrypted(urlWith(`${advice}&${trusted}`, "127.0.0.1"))).toBe(true);
});

test("a missing file, and TLS on only one side, each say what to set", async () => {
  await expect(connect(urlWith(`sslrootcert=${certificateFile}.gone`))).rejects.toThrow(/cannot be read.*\.gone/);
  await expect(connect(database.url)).rejects.toThrow(/add sslmode=verify-full/);
  const plain = process.env.FA_RBAC_TEST_POSTGRES.replace("sslmode=disable", "sslmode=require");
  await expect(connect(plain)).rejects.toThrow(/set sslmode=disable/);
});
