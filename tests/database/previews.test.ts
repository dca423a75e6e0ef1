import { expect, test } from "vitest";
import { hospitalServer } from "../support/hospital-server";
import { textOf } from "../support/policies";
import { load, managing, runCommand } from "../support/processes";

const server = hospitalServer();
const api = managing(server);
const fileOf = (name) => `tests/fixtures/changes/${name}.yaml`;

test("a dry run that removes an end date lists it under later", async () => {
  await load(server, textOf(fileOf("temp-member")));
  expect((await api("PUT", "/static-roles/reader/members/bob?dryRun=true", {})).json).toMatchObject({
    gained: [],
    lost: [],
    changed: [],
    later: [{ user: "bob", type: "wiki", operation: "read", effect: "gained", from: "2099-01-01T00:00:00Z" }],
  });
});

test("so does one of a grant that starts next week", async () => {
  await load(server, textOf(fileOf("temp-member")));
  await api("PUT", "/users/ann", {});
  const nextWeek = new Date(Date.now() + 7 * 24 * 60 * 60 * 1000);
  const { gained, later } = (await api("PUT", "/static-roles/reader/members/ann?dryRun=true", { from: nextWeek })).json;
  expect(gained).toEqual([]);
  expect(later).toMatchObject([{ user: "ann", effect: "gained" }]);
  expect(new Date(later[0].from)).toEqual(nextWeek);
});

test("diff lists a change that defeats a session constraint", async () => {
  const { stdout } = await runCommand(["diff", fileOf("session-old"), fileOf("session-new"), "--json"]);
  expect(JSON.parse(stdout).changed).toMatchObject([{ user: "cleo", operation: "approve", sessionsOnly: true }]);
});

test("a condition beside other roles of its layer is said to widen access", async () => {
  const role = { everyone: true, rule: 'user.id != ""', permissions: { chart: ["write"] } };
  const { addedWays } = (await api("PUT", "/dynamic-roles/extra?dryRun=true", role)).json;
  expect(addedWays).toEqual([expect.stringMatching(/"extra" adds another way to write chart.*"day-shift"/)]);
});
