import { expect, test } from "vitest";
import { parsePolicy } from "../../lib/policy/document/read";
import { printPolicy } from "../../lib/policy/document/write";
import { assign, expectSound, mayOrder, serverWith, SHOP, shopServer } from "../support/fault-scenes";

test("a document that is large enough for a process of its own is read, refused, previewed and printed like any other", async () => {
  const server = await serverWith();
  const put = (document, query = "") => server.call("PUT", `/api/v1/policy${query}`, document);
  const users = Array.from({ length: 3000 }, (_, index) => ({ id: `간호사-${index}`, attributes: { level: index } }));
  const document = {
    ...SHOP,
    attributes: { user: { level: "integer" } },
    users,
    staticRoles: { ...SHOP.staticRoles, ["__proto__"]: { members: [users[0].id], inherits: ["buyer"] } },
  };
  const policy = parsePolicy(JSON.stringify(document));
  const yaml = printPolicy(policy, "yaml");

  expect((await put(yaml, "?dryRun=true")).json.gained).toMatchObject([{ user: users[0].id, operation: "order" }]);
  expect((await put(yaml)).json).toMatchObject({ revision: 1, changes: { user: { added: 3000 } } });
  expect((await put(document)).json).toMatchObject({ revision: 1 });
  for (const syntax of ["yaml", "json"])
    expect((await server.call("GET", `/api/v1/policy?format=${syntax}`)).text).toBe(printPolicy(policy, syntax));

  const invalid = await put(yaml.replace("level: 2999", "level: high"));
  const line = yaml.split("\n").findIndex((text) => text.includes("level: 2999")) + 1;
  expect(invalid).toMatchObject({ status: 422, json: { errors: [{ line }] } });
  expect((await put(JSON.stringify(document).slice(0, -1))).status).toBe(400);

  const renamed = { format: 1, users: users.map(({ id }) => ({ id, name: "Mina" })) };
  expect((await put(renamed, "?merge=true")).json.changes).toEqual({ user: { added: 0, changed: 3000, removed: 0 } });
  expect((await expectSound(server)).users[0]).toEqual({ ...users[0], name: "Mina" });
});

test("a document that there is no memory for is refused, and the server goes on", async () => {
  const server = await shopServer({ NODE_OPTIONS: "--max-old-space-size=200" });
  await assign(server, "u1");
  const users = Array.from({ length: 1_000_000 }, (_, index) => `- id: n${index}\n`);
  const { status, json } = await server.call("PUT", "/api/v1/policy", `format: 1\nusers:\n${users.join("")}`);
  expect({ status, detail: json.detail }).toEqual({ status: 413, detail: expect.stringMatching(/too little memory/) });
  expect(await mayOrder(server, "u1")).toBe(true);
  expect((await assign(server, "u2")).json.revision).toBe(3);
});
