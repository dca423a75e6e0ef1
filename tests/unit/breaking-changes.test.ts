import { describe, expect, test } from "vitest";
import { breakingChanges } from "../support/release/breaking-changes";
import { fieldsOf, missingFields } from "../support/release/fields";

const text = () => ({ type: "string" });
const object = (properties, required = []) => ({ type: "object", properties, required });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ content: { "application/json": { schema } } });

/** A small description, after a change to its parts. */
function described(change = (_parts) => {}) {
  const request = object({ name: text(), size: { type: "string", enum: ["big", "small"] }, extra: { type: "object" } });
  const response = object({
    items: { type: "array", items: object({ id: text() }) },
    counts: { type: "object", additionalProperties: object({ added: { type: "integer" } }) },
  });
  const operation = {
    operationId: "putThings",
    security: [{ apiKey: ["administer"] }],
    parameters: [{ name: "format", in: "query", schema: { enum: ["json", "yaml"] } }],
    requestBody: json(request),
    responses: { 200: { ...json(response), headers: { ETag: { schema: text() } } } },
  };
  const description = { paths: { "/things": { put: operation } }, components: { schemas: {} } };
  change({ ...description, ...description.components, operation, request, response });
  return description;
}

const breaksAfter = (change) => breakingChanges(described(), described(change));

describe("a break is reported", () => {
  test.each([
    ["PUT /things is gone", ({ paths }) => delete paths["/things"]],
    ["PUT /things is gone", ({ paths, operation }) => (paths["/things"] = { post: operation })],
    ["operationId putThings is gone", ({ operation }) => (operation.operationId = "saveThings")],
    ["scope changed", ({ operation }) => (operation.security = [{ apiKey: ["read"] }])],
    ["query parameter format is gone", ({ operation }) => operation.parameters.pop()],
    ['format no longer takes "yaml"', ({ operation }) => operation.parameters[0].schema.enum.pop()],
    ["format is newly required", ({ operation }) => (operation.parameters[0].required = true)],
    ["why is newly required", ({ operation }) => operation.parameters.push({ name: "why", required: true })],
    ["request (application/json) is gone", ({ operation }) => delete operation.requestBody],
    ["a body is newly required", ({ operation }) => (operation.requestBody.required = true)],
    [".name is gone", ({ request }) => delete request.properties.name],
    [".name is newly required", ({ request }) => request.required.push("name")],
    [".name is newly required", ({ request }) => (request.allOf = [{ required: ["name"] }])],
    [".name no longer takes the type string", ({ request }) => (request.properties.name.type = ["integer", "null"])],
    ['.size no longer takes "small"', ({ request }) => (request.properties.size = { oneOf: [{ const: "big" }] })],
    ["response 200 is gone", ({ operation }) => (operation.responses = { 201: operation.responses[200] })],
    ["header ETag is gone", ({ operation }) => delete operation.responses[200].headers],
    [".items[].id is gone", ({ response }) => delete response.properties.items.items.properties.id],
    [".items[].id has another type", ({ response }) => (response.properties.items.items.properties.id.type = "number")],
    [".counts.*.added is gone", ({ response }) => (response.properties.counts.additionalProperties = object({}))],
  ])("%s", (line, change) => {
    expect(breaksAfter(change)).toEqual([expect.stringContaining(line)]);
  });

  test("behind a reference", () => {
    const breaks = breaksAfter(({ schemas, response }) => {
      schemas.Item = { anyOf: [object({ key: text() }), { type: "null" }] };
      response.properties.items.items = ref("Item");
    });
    expect(breaks).toEqual(["PUT /things: response 200 (application/json).items[].id is gone"]);
  });

  test("in a schema that contains itself", () => {
    const withTree = (fields) =>
      described(({ schemas, response }) => {
        schemas.Tree = object({ ...fields, children: { type: "array", items: ref("Tree") } });
        response.properties.tree = ref("Tree");
      });
    expect(breakingChanges(withTree({ label: text() }), withTree({}))).toEqual([
      expect.stringContaining(".tree.label is gone"),
    ]);
  });
});

test.each([
  ["no change", () => {}],
  ["a new route", ({ paths, operation }) => (paths["/others"] = { put: operation })],
  ["a new optional field", ({ request }) => (request.properties.note = text())],
  ["a new enum value", ({ request }) => request.properties.size.enum.push("huge")],
  [
    "an enum as constants",
    ({ request }) => (request.properties.size = { oneOf: [{ const: "big" }, { const: "small" }] }),
  ],
  ["a list of types", ({ request }) => (request.properties.name.type = ["string", "null"])],
  ["an opaque object spelled out", ({ request }) => (request.properties.extra = object({ id: text() }, ["id"]))],
  [
    "a map that names its keys",
    ({ response }) => (response.properties.counts = object({ user: response.properties.counts.additionalProperties })),
  ],
  [
    "another form of request",
    ({ operation, request }) => (operation.requestBody = json({ anyOf: [object({ id: text() }, ["id"]), request] })),
  ],
  [
    "a response split among components",
    ({ schemas, operation, response }) => {
      schemas.Page = object({ items: response.properties.items });
      schemas.Counted = { allOf: [ref("Page"), object({ counts: response.properties.counts })] };
      operation.responses[200].content["application/json"].schema = ref("Counted");
    },
  ],
  [
    "a parameter shared by the path",
    ({ paths, components, operation }) => {
      components.parameters = { format: operation.parameters.pop() };
      paths["/things"].parameters = [{ $ref: "#/components/parameters/format" }];
    },
  ],
])("%s breaks nothing", (_name, change) => {
  expect(breaksAfter(change)).toEqual([]);
});

test("a real answer may gain fields, but not lose or retype one", () => {
  const released = fieldsOf({ total: 2, items: [{ id: "a" }, { id: "b", why: "rule" }] });

  expect(missingFields(released, { total: 1, more: true, items: [{ id: "c", why: "member" }] })).toEqual([]);
  expect(missingFields(released, { total: "1", items: [{ id: "c" }] })).toEqual([
    "$.items[].why: string",
    "$.total: number",
  ]);
});
