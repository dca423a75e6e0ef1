import { REASONS, type PolicyTest } from "../model";
import type { Field } from "./field";
import { keysOf, TEST } from "./schemas";

/** A test may name anything, declared or not: being refused is a fair thing to test. */
export function readTest(field: Field, defaultName: string): PolicyTest | undefined {
  const fields = field.fields(keysOf(TEST));
  const object = fields.require("object")?.fields(keysOf(TEST.properties.object));
  const [user, operation] = [fields.require("user")?.text(), fields.require("operation")?.text()];
  const [type, id] = [object?.require("type")?.text(), object?.require("id")?.text()];
  const name = fields.get("name")?.name() ?? defaultName;
  const attributes = object?.get("attributes")?.jsonObject();
  const circumstances = {
    context: fields.get("context")?.jsonObject(),
    userAttributes: fields.get("userAttributes")?.jsonObject(),
    actionAttributes: fields.get("actionAttributes")?.jsonObject(),
    at: fields.get("at")?.instant(),
    activeRoles: fields.get("activeRoles")?.names(),
  };
  const expect = fields.require("expect")?.oneOf(["allow", "deny"]);
  const reason = fields.get("reason")?.oneOf(REASONS);
  if (expect === "allow" && reason) fields.get("reason")!.fail("Only a denial has a reason.", true);
  if (user === undefined || operation === undefined || type === undefined || id === undefined || !expect)
    return undefined;
  return { name, user, operation, object: { type, id, attributes }, ...circumstances, expect, reason };
}
