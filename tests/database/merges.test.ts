import { afterAll, beforeAll, expect, test } from "vitest";
import { textOf } from "../support/policies";
import { load, managing, runCommand, startServer } from "../support/processes";

const CASES = "tests/fixtures/changes";
const STORED_END = { user: "bob", until: "2099-01-01T00:00:00Z" };
const KEPT = [expect.stringMatching(/stored periods.*"bob".*until 2099/)];

const server = {};
const api = managing(server);
beforeAll(async () => void Object.assign(server, await startServer()));
afterAll(() => server.stop());

const loadCase = (name) => load(server, textOf(`${CASES}/${name}.yaml`));
const exported = async () => (await api("GET", "/policy")).json;
const withMembers = (...members) => ({ format: 1, staticRoles: { reader: { members } } });
const mergeByCommand = (input, ...flags) =>
  runCommand(["import", "-", "--merge", ...flags], { env: server.env, input });

test("merging a converted staff list adds only the new hire", async () => {
  await loadCase("merge-settings");
  const before = await exported();
  const { stdout } = await runCommand(["convert", "--from", "users", `${CASES}/newhire.csv`]);
  const { revision } = JSON.parse((await mergeByCommand(stdout, "--json")).stdout);
  expect((await api("GET", `/policy?revision=${revision}`)).json).toEqual({
    ...before,
    users: [{ id: "ann" }, { id: "bob" }],
  });
});

test("a member with no period keeps the end date, and every way in says so", async () => {
  await loadCase("temp-member");
  const document = withMembers("bob");
  const draft = (await api("POST", "/drafts", { name: "Readers" })).json.id;
  for (const query of ["", "&dryRun=true", `&draft=${draft}`])
    expect((await api("PUT", `/policy?merge=true${query}`, document)).json).toMatchObject({ notices: KEPT });
  for (const flags of [[], ["--dry-run"]])
    expect((await mergeByCommand(JSON.stringify(document), ...flags)).stdout.split("\n")).toContainEqual(KEPT[0]);
  expect((await exported()).staticRoles.reader.members).toEqual([STORED_END]);
});

test("the notice also comes back from the thread that reads a large document", async () => {
  await loadCase("temp-member");
  const users = Array.from({ length: 4000 }, (_, index) => ({ id: `newcomer-${index}` }));
  const { json } = await api("PUT", "/policy?merge=true&dryRun=true", { ...withMembers("bob"), users });
  expect(json.notices).toEqual(KEPT);
});

test("a period that starts after the stored one ends is added to it", async () => {
  await loadCase("temp-member");
  const later = { user: "bob", from: "2100-01-01T00:00:00Z", until: "2101-01-01T00:00:00Z" };
  await api("PUT", "/policy?merge=true", withMembers(later));
  expect((await exported()).staticRoles.reader.members).toEqual([STORED_END, later]);
});

test("a member's body has either periods or one period's dates", async () => {
  await loadCase("temp-member");
  const body = { periods: [{}], until: "2098-01-01T00:00:00Z" };
  expect((await api("PUT", "/static-roles/reader/members/bob", body)).status).toBe(422);
  expect((await exported()).staticRoles.reader.members).toEqual([STORED_END]);
});

test("a whole document that renames a type without its guard needs confirming", async () => {
  const withType = (name, guarded) => ({ format: 1, objectTypes: { [name]: { operations: ["purge"], guarded } } });
  await load(server, withType("archive", { dynamic: ["purge"] }));
  expect((await api("PUT", "/policy", withType("vault"))).status).toBe(409);
  expect((await api("PUT", "/policy?liftGuards=true", withType("vault"))).json.liftedGuards).toEqual([
    { layer: "dynamic", type: "vault", operation: "purge" },
  ]);
});
