import type { AttributeValues } from "../policy/model";
import { acceptValue, callerMaySet, type Scope, type Vocabulary } from "../rules/attributes";
import { ruleValue, type Facts, type Value, type Values } from "../rules/expression";
import type { AccessRequest, Properties } from "./request";

export const NO_VALUES: Values = [];

export function storedValues(declared: Vocabulary[Scope], attributes: AttributeValues): Values {
  const values = new Array<Value | undefined>(declared.size).fill(undefined);
  for (const [name, value] of Object.entries(attributes)) {
    const { slot, type } = declared.get(name)!;
    values[slot] = ruleValue(type, value);
  }
  return values;
}

/** Lays what the caller may send over the stored values. Undefined when one of them is bad. */
export function overlay(
  declared: Vocabulary[Scope],
  stored: Values,
  sent: Properties | null | undefined,
): Values | undefined {
  if (sent === undefined || sent === null) return stored;
  let values: (Value | undefined)[] | undefined;
  // This form of loop is the one that V8 runs without listing the keys or looking each value up.
  for (const name in sent) {
    if (!Object.prototype.hasOwnProperty.call(sent, name)) continue;
    const attribute = declared.get(name);
    const value = sent[name];
    if (attribute === undefined || value === null || value === undefined || !callerMaySet(attribute)) continue;
    const accepted = acceptValue(attribute, value);
    if (accepted === undefined) return undefined;
    values ??= stored.length === 0 ? new Array(declared.size) : stored.slice();
    values[attribute.slot] = ruleValue(attribute.type, accepted);
  }
  return values ?? stored;
}

export function sentProperties(request: AccessRequest, scope: Scope): Properties | undefined {
  const owners = { user: request.subject, object: request.resource, action: request.action };
  return (scope === "context" ? request.context : owners[scope].properties) ?? undefined;
}

/** All that a static role's rule can read. */
export function staticFacts(userId: string, user: Values): Facts {
  return {
    userId,
    objectType: "",
    objectId: "",
    actionName: "",
    now: 0,
    user,
    object: NO_VALUES,
    action: NO_VALUES,
    context: NO_VALUES,
  };
}
