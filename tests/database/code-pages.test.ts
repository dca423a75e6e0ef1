import { writeFileSync } from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { serverWith } from "../support/fault-scenes";
import { runCommand, scratchFolder } from "../support/processes";

const documentWith = (id) => `format: 1\r
objectTypes: { chart: { operations: [read] } }\r
users: [{ id: ${id} }]\r
staticRoles: { nurse: { members: [${id}], permissions: { chart: [read] } } }\r
`;

const EMPTY = path.join(scratchFolder(), "empty.yaml");
writeFileSync(EMPTY, "format: 1");

async function gainersIn(input, ...flags) {
  const { code, stdout, stderr } = await runCommand(["diff", "--json", ...flags, EMPTY, "-"], { input });
  return { code, stderr, users: stdout && JSON.parse(stdout).gained.map(({ user }) => user) };
}

test.each([
  ["windows-1252", "Zoé"],
  ["cp949", "김민아"],
])("a command reads a document in %s, and says so", async (encoding, id) => {
  const { users, stderr } = await gainersIn(iconv.encode(documentWith(id), encoding));
  expect(users).toEqual([id]);
  expect(stderr).toMatch(new RegExp(`^Note: .*${encoding}.*${id}`, "i"));
});

test("a document in another code page is refused with its place, until the flag names it", async () => {
  const bytes = iconv.encode(documentWith("Дмитрий"), "windows-1251");
  expect(await gainersIn(bytes)).toMatchObject({ code: 2, stderr: expect.stringMatching(/:3:15: .*--encoding/) });
  expect((await gainersIn(bytes, "--encoding", "windows-1251")).users).toEqual(["Дмитрий"]);
});

test("the API guesses no code page, and takes the one that is named only for what is not Unicode", async () => {
  const server = await serverWith();
  const put = (encoding, charset = "") =>
    server.call("PUT", "/api/v1/policy", iconv.encode(documentWith("Zoé"), encoding), {
      "Content-Type": `application/yaml${charset && `; charset=${charset}`}`,
    });
  expect(await put("windows-1252")).toMatchObject({ status: 400, json: { errors: [{ line: 3 }] } });
  for (const encoding of ["windows-1252", "utf-8"]) {
    expect((await put(encoding, "Windows-1252")).json.revision).toBe(1);
    expect((await server.call("GET", "/api/v1/policy")).json.users).toEqual([{ id: "Zoé" }]);
  }
});
