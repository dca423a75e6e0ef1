import { groupBy } from "../../base/collections";
import { own, type JsonObject } from "../../base/json";
import { capitalize, joinFew, quote } from "../../base/text/phrases";
import { callerMaySet, type Attribute, type Scope } from "../../rules/attributes";
import type { Builtin } from "../../rules/expression";
import { withLiteralsReplaced } from "../../rules/rewrite";
import type { Workspace } from "../edits/workspace";
import { labelOf } from "../labels";
import { joinKey, type PolicyTest, type PolicyView } from "../model";
import {
  findHolders,
  findNameUses,
  holdersInWords,
  OTHER_MEANING,
  textsIn,
  type Meaning,
  type NameUses,
} from "./name-uses";

const TEST_FIELDS = { user: "userAttributes", action: "actionAttributes", context: "context" } as const;

/** A test with other values sent in one scope. */
export function withSentValues(test: PolicyTest, scope: Scope, revise: (sent: JsonObject) => JsonObject): PolicyTest {
  const sent = scope === "object" ? test.object.attributes : test[TEST_FIELDS[scope]];
  if (!sent) return test;
  if (scope === "object") return { ...test, object: { ...test.object, attributes: revise(sent) } };
  return { ...test, [TEST_FIELDS[scope]]: revise(sent) };
}

/** Whether anything that a built-in stands for has this name. */
function isNameOf(policy: PolicyView, builtin: string, name: string): boolean {
  if (builtin === "user.id") return policy.user.has(name);
  if (builtin === "object.type") return policy.objectType.has(name);
  const types = [...policy.objectType.values()];
  if (builtin === "object.id") return types.some((type) => policy.object.has(joinKey(type.name, name)));
  return types.some(({ operations }) => operations.includes(name));
}

interface NameChange {
  builtin: Builtin;
  from: string;
  to: string;
}

/** Swapping one name for another throughout changes no comparison, unless one of these stands in the way. */
function doubtsAbout(policy: PolicyView, uses: NameUses, { builtin, from, to }: NameChange): string[] {
  const holders = findHolders(policy, uses, (name) => name === from || name === to);
  const doubts = uses.opaque
    .filter((node) => node.tellsApart(from, to))
    .map(({ owner }) => `The rule of ${labelOf("role", owner)} depends on how the name is spelt.`);
  const ofOld = holders.get(from);
  const ofNew = holders.get(to);
  if (ofNew) doubts.push(`${quote(to)} already stands in ${holdersInWords(ofNew)}, and would come to mean this one.`);
  for (const other of uses.alsoMeans) {
    if (other === OTHER_MEANING) {
      if (ofOld)
        doubts.push(
          `${capitalize(holdersInWords(ofOld))} serves several object types, so it cannot follow for one alone.`,
        );
      continue;
    }
    for (const name of [from, to].filter((candidate) => isNameOf(policy, other, candidate)))
      doubts.push(`The rules compare ${builtin} with ${other}, and there ${quote(name)} names something else.`);
  }
  return [...new Set(doubts)];
}

function followInRules(space: Workspace, { literals }: NameUses, { from, to }: NameChange): void {
  const naming = literals.filter(({ text }) => text === from);
  for (const [role, ofRole] of groupBy(naming, ({ owner }) => owner)) {
    const parts = ofRole.map(({ literal }) => literal);
    space.put("role", { ...role, rule: withLiteralsReplaced(role.rule ?? "", parts, to) });
  }
}

function followInValues(space: Workspace, attribute: Attribute, { from, to }: NameChange): void {
  const { scope, name, values } = attribute;
  const swap = <Value>(value: Value) => (value === from ? (to as Value) : value);
  function swapIn<Values extends JsonObject>(held: Values): Values {
    const value = own(held, name);
    if (!textsIn(value).includes(from)) return held;
    return { ...held, [name]: Array.isArray(value) ? value.map(swap) : to };
  }
  if (values?.includes(from)) space.put("attribute", { ...attribute, values: [...new Set(values.map(swap))] });
  space.revise("test", (test) => withSentValues(test, scope, swapIn));
  if (scope !== "user" && scope !== "object") return;
  space.revise(scope, (entity) => {
    const attributes = swapIn(entity.attributes);
    return attributes === entity.attributes ? entity : { ...entity, attributes };
  });
}

/**
 * Changes a name in every rule literal and stored value that the rules compare with it, however indirectly.
 * What cannot be made certain goes into the workspace's doubts.
 */
export function followName(space: Workspace, change: NameChange, meaning?: Meaning): void {
  const uses = findNameUses(space.view, change.builtin, meaning);
  space.doubts.push(...doubtsAbout(space.view, uses, change));
  followInRules(space, uses, change);
  for (const attribute of uses.attributes) followInValues(space, attribute, change);

  const sent = uses.attributes.filter(callerMaySet).map(({ scope, name }) => `${scope}.${name}`);
  if (sent.length > 0)
    space.notices.push(
      `Applications that send ${quote(change.from)} as ${joinFew(sent, 3, "or")} must send ${quote(change.to)} from now on.`,
    );
}
