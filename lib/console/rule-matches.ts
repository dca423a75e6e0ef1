import { z } from "zod";
import { listInSteps } from "../analysis/access/catalog";
import { fixedForUser } from "../analysis/access/conditions";
import { Refusal } from "../base/refusal";
import { filterInSteps, type Work } from "../base/work";
import type { Engine } from "../engine/engine";
import { staticFacts } from "../engine/facts";
import { HEAP_BYTES, tooLittleMemory } from "../jobs/heap";
import { capacityOf } from "../jobs/policy-room";
import { layer, nameOrId, text } from "../operations/schemas/basics";
import { displayName } from "../policy/model";
import { weighRule } from "../policy/weight";
import { checkRule } from "../rules/check";
import { namesRead } from "../rules/expression";
import { RULE_LIMITS } from "../rules/parse";
import { compileResidual, type Residual } from "../rules/residual";
import { some, type Some } from "./some";

/** Those for whom a rule is true, and those for whom it depends on the request. */
export interface Matches {
  of: number;
  always: Some<string>;
  sometimes: Some<string>;
}

/** It can pause after each item, since a rule may spend its whole budget on one. */
function* matchInSteps<Item>(
  items: readonly Item[],
  residualOf: (item: Item) => Residual,
  nameOf: (item: Item) => string,
): Work<Matches> {
  const always: Item[] = [];
  const sometimes: Item[] = [];
  for (const [index, item] of items.entries()) {
    const { canBeTrue, rest } = residualOf(item);
    if (canBeTrue) (rest ? sometimes : always).push(item);
    yield index / items.length;
  }
  const named = (found: Item[]) => ({ first: some(found, 6).first.map(nameOf), total: found.length });
  return { of: items.length, always: named(always), sometimes: named(sometimes) };
}

export interface RuleMatches {
  users?: Matches;
  objects?: Matches;
}

export const RULE_QUESTION = z.strictObject({ layer, rule: text, types: z.array(nameOrId), user: nameOrId.optional() });

/**
 * Whom and what a rule matches. Objects are those of the given types, as one user sees them if one is named.
 * The engine must not change meanwhile.
 */
export function* findRuleMatchesInSteps(
  engine: Engine,
  { layer, rule: source, types, user: userId }: z.output<typeof RULE_QUESTION>,
): Work<RuleMatches> {
  const {
    directory,
    graph: { vocabulary },
  } = engine;
  if (source.length <= RULE_LIMITS.characters && weighRule(source) > capacityOf(HEAP_BYTES))
    throw tooLittleMemory("patterns of this size");
  const { expression, problems } = checkRule(source, layer, vocabulary);
  if (problems) throw new Refusal("invalid", problems[0]!.message);
  const reads = (scope: string) => namesRead(expression).some((name) => name.startsWith(`${scope}.`));
  const factsOf = (id = "") => {
    const entry = directory.findUser(id);
    return staticFacts(id, entry ? directory.userValues(entry) : []);
  };
  const isUsers = fixedForUser(vocabulary);
  const matches: RuleMatches = {};
  if (layer === "static" || reads("user")) {
    const residualFor = compileResidual(expression, isUsers);
    const users = yield* listInSteps(engine, "user");
    matches.users = yield* matchInSteps(users, ({ id }) => residualFor(factsOf(id)), displayName);
  }
  if (reads("object")) {
    const facts = factsOf(userId);
    const residualFor = compileResidual(
      expression,
      (part) =>
        (part.kind === "builtin" ? part.name.startsWith("object.") : part.scope === "object") ||
        (!!userId && isUsers(part)),
    );
    const wanted = new Set(types);
    const all = yield* listInSteps(engine, "object");
    const objects = yield* filterInSteps(all, ({ type }) => wanted.size === 0 || wanted.has(type));
    matches.objects = yield* matchInSteps(
      objects,
      ({ type, id }) =>
        residualFor({ ...facts, objectType: type, objectId: id, object: directory.objectValues(type, id) }),
      ({ id }) => id,
    );
  }
  return matches;
}
