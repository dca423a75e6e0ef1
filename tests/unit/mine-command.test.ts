import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parsePolicy } from "../../lib/policy/document/read";
import { grantedBy } from "../support/mining";
import { runCommand, scratchFolder } from "../support/processes";

function fileOf(name, text) {
  const file = path.join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

const STAFF = `format: 1
attributes: { user: { team: string } }
objectTypes: { doc: { operations: [read] } }
users: [${["a", "b", "c", "d"].map((id) => `{ id: ${id}, attributes: { team: red } }`)}, { id: e }, { id: f }]
staticRoles:
  one: { permissions: { doc: [read] }, members: [a, b] }
  two: { permissions: { doc: [read] }, members: [c, d] }
`;

test("mine prints the document, and its remarks apart", async () => {
  const { code, stdout, stderr } = await runCommand(["mine", "-"], { input: "007 doc\n7 doc\n7 pay\n" });
  expect(code).toBe(0);
  expect(grantedBy(parsePolicy(stdout))).toEqual(["007 doc access", "7 doc access", "7 pay access"]);
  expect(stderr).toMatch(/^2 roles give exactly the 3 pairs of 2 users and 2 permissions\. This is proven minimal/);
});

test("mine replaces the roles of a policy document", async () => {
  const { stdout } = await runCommand(["mine", "--json", fileOf("staff.yaml", STAFF)]);
  expect(JSON.parse(stdout).staticRoles).toEqual({
    red: { rule: 'user.team == "red"', permissions: { doc: ["read"] } },
  });
});

test("mine --into reports near misses among that policy's users", async () => {
  const input = "a,pay\nb,pay\nc,pay\nd,pay\ne,pay\n";
  const { stderr } = await runCommand(["mine", "-", "--into", fileOf("staff.yaml", STAFF)], { input });
  expect(stderr).toContain('Near miss: "role-1" is almost user.team == "red"\n  Held outside the rule by e.');
});

test("mine refuses a bad row, with its place", async () => {
  const result = await runCommand(["mine", "-"], { input: "a,doc\nb,doc\n,doc\n" });
  expect(result).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(/^\(standard input\): row 3, column 1: /),
  });
});
