import { afterAll, beforeAll, expect, test } from "vitest";
import { corpusJson } from "../support/corpus";
import { startServer } from "../support/processes";
import { directoryOf } from "../support/scim";

const example = (name) => corpusJson("scim", `${name}.json`);
const without = (resource, ...names) =>
  Object.fromEntries(Object.entries(resource).filter(([name]) => !names.includes(name)));
const asSent = (resource) => without(resource, "id", "meta", "password", "groups");

let server, scim;
beforeAll(async () => {
  server = await startServer();
  scim = directoryOf(server);
});
afterAll(() => server.stop());

async function withUser(sent, work) {
  const user = await scim.addUser(sent.userName, sent);
  await work(user).finally(() => scim.remove(user));
}

test.each([
  "rfc7643-8.1-user-minimal",
  "rfc7643-8.2-user-full",
  "rfc7643-8.3-enterprise_user",
  "rfc7644-3.3-user-post_request",
])("%s comes back as sent", (name) =>
  withUser(example(name), async (user) =>
    expect(asSent(await scim.read(user))).toEqual({ active: true, ...asSent(example(name)) }),
  ),
);

test("the PUT gives the RFC's answer", () =>
  withUser(example("rfc7644-3.3-user-post_request"), async (user) => {
    const { json } = await scim.put(user, example("rfc7644-3.5.1-user-put_request"));
    expect(json).toMatchObject(asSent(example("rfc7644-3.5.1-user-put_response")));
  }));

const workAddress = ({ addresses }) => addresses.find(({ type }) => type === "work").streetAddress;

test.each([
  ["3.5.2.1-patch_op-add_emails", ({ emails, nickName }) => [emails.length, nickName], [2, "Babs"]],
  ["3.5.2.2-patch_op-remove_multi_complex_value", ({ emails }) => emails.map(({ type }) => type), ["home"]],
  ["3.5.2.3-patch_op-replace_all_email_values", ({ emails }) => emails.length, 2],
  ["3.5.2.3-patch_op-replace_street_address", workAddress, "1010 Broadway Ave"],
  ["3.5.2.3-patch_op-replace_user_work_address", workAddress, "911 Universal City Plaza"],
])("%s patches the full user", (name, read, expected) =>
  withUser(example("rfc7643-8.2-user-full"), async ({ id }) =>
    expect(read((await scim.call("PATCH", `/Users/${id}`, example(`rfc7644-${name}`))).json)).toEqual(expected),
  ),
);

test("the patches of members, with our ids in place of the RFC's", async () => {
  const [babs, james] = [await scim.addUser("Babs"), await scim.addUser("James")];
  const group = await scim.addGroup("Tour Guides");
  const steps = [
    ["3.5.2.1-patch_op-add_members", ["Babs"]],
    ["3.5.2.2-patch_op-remove_and_add_one_member", ["James"]],
    ["3.5.2.3-patch_op-replace_all_members", ["Babs", "James"]],
    ["3.5.2.2-patch_op-remove_one_member", ["James"]],
    ["3.5.2.2-patch_op-remove_all_members", []],
  ];
  for (const [name, members] of steps) {
    const body = JSON.stringify(example(`rfc7644-${name}`))
      .replace(/2819c223[\w.-]+/g, babs.id)
      .replace(/08e1d05d[\w.-]+/g, james.id);
    expect((await scim.call("PATCH", `/Groups/${group.id}`, body)).status).toBe(204);
    expect(
      (await scim.read(group)).members.map(({ display }) => display),
      name,
    ).toEqual(members);
  }
  const { json } = await scim.call("POST", "/.search", {
    ...example("rfc7644-3.4.3-search_request"),
    filter: 'displayName sw "tour"',
  });
  expect(json.Resources).toEqual([{ schemas: group.schemas, id: group.id, displayName: "Tour Guides" }]);
});

test.each(["user", "group", "enterprise_user"])(
  "the %s schema has the RFC's attributes, types and mutability",
  async (name) => {
    const outline = (attributes = []) =>
      Object.fromEntries(
        attributes.map((one) => [one.name, [one.type, one.multiValued, one.mutability, outline(one.subAttributes)]]),
      );
    const theirs = example(`rfc7643-8.7.1-schema-${name}`);
    expect(outline((await scim.call("GET", `/Schemas/${theirs.id}`)).json.attributes)).toEqual(
      outline(theirs.attributes),
    );
  },
);
