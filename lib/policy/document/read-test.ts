import { orderlyJson, type JsonObject } from "../../base/json";
import { REASONS, type Policy, type PolicyTest } from "../model";
import type { Field } from "./field";
import { keysOf, TEST } from "./schemas";

export const defaultTestName = (index: number) => `test ${index + 1}`;

function readSent(field: Field | undefined, stored: JsonObject | undefined): JsonObject | undefined {
  return field ? { ...stored, ...field.jsonObject() } : stored;
}

/** A test may name anything, declared or not: being refused is a fair thing to test. */
export function readTest(field: Field, defaultName: string, base?: Policy): PolicyTest | undefined {
  const fields = field.fields(keysOf(TEST));
  const name = fields.get("name")?.name();
  const stored = name === undefined ? undefined : base?.test.get(name);
  const object = fields.require("object", stored)?.fields(keysOf(TEST.properties.object));
  const user = fields.require("user", stored)?.text() ?? stored?.user;
  const operation = fields.require("operation", stored)?.text() ?? stored?.operation;
  const type = object?.require("type", stored)?.text() ?? stored?.object.type;
  const id = object?.require("id", stored)?.text() ?? stored?.object.id;
  const attributes = readSent(object?.get("attributes"), stored?.object.attributes);
  const circumstances = {
    context: readSent(fields.get("context"), stored?.context),
    userAttributes: readSent(fields.get("userAttributes"), stored?.userAttributes),
    actionAttributes: readSent(fields.get("actionAttributes"), stored?.actionAttributes),
    at: fields.get("at")?.instant() ?? stored?.at,
    activeRoles: fields.get("activeRoles")?.names() ?? stored?.activeRoles,
  };
  const expect = fields.require("expect", stored)?.oneOf(["allow", "deny"]) ?? stored?.expect;
  const reason = fields.get("reason")?.oneOf(REASONS) ?? (expect === "deny" ? stored?.reason : undefined);
  if (expect === "allow" && reason) fields.get("reason")?.fail("Only a denial has a reason.", true);
  if (user === undefined || operation === undefined || type === undefined || id === undefined || !expect)
    return undefined;
  const request = { user, operation, object: { type, id, attributes }, ...circumstances };
  return { name: name ?? defaultName, ...request, expect, reason };
}

const contentOf = (test: PolicyTest) => orderlyJson({ ...test, name: undefined });

/** Of tests that were given no name, those that the policy lacks, each under a name that is free. */
export function newTestsAmong(unnamed: PolicyTest[], policy: Policy): PolicyTest[] {
  const known = new Set([...policy.test.values()].map(contentOf));
  const added: PolicyTest[] = [];
  let index = 0;
  for (const test of unnamed) {
    if (known.has(contentOf(test))) continue;
    known.add(contentOf(test));
    while (policy.test.has(defaultTestName(index))) index++;
    added.push({ ...test, name: defaultTestName(index) });
    index++;
  }
  return added;
}
