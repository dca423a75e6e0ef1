import { z } from "zod";
import { listed } from "../analysis/access/catalog";
import { fixedForUser } from "../analysis/access/conditions";
import { Refusal } from "../base/refusal";
import { staticFacts } from "../engine/facts";
import { layer, nameOrId, text } from "../operations/schemas/basics";
import { displayName } from "../policy/model";
import type { Layer } from "../rules/attributes";
import { checkRule } from "../rules/check";
import { namesRead } from "../rules/expression";
import { compileResidual, type Residual } from "../rules/residual";
import type { Model } from "./model";
import { some, type Some } from "./some";

/** Those for whom a rule is true, and those for whom it depends on the request. */
export interface Matches {
  of: number;
  always: Some<string>;
  sometimes: Some<string>;
}

function matchesAmong<Item>(
  items: readonly Item[],
  residualOf: (item: Item) => Residual,
  nameOf: (item: Item) => string,
): Matches {
  const [always, sometimes] = [[], []] as [Item[], Item[]];
  for (const item of items) {
    const { canBeTrue, rest } = residualOf(item);
    if (canBeTrue) (rest ? sometimes : always).push(item);
  }
  const named = (found: Item[]) => ({ first: some(found, 6).first.map(nameOf), total: found.length });
  return { of: items.length, always: named(always), sometimes: named(sometimes) };
}

export interface RuleMatches {
  users?: Matches;
  objects?: Matches;
}

export const RULE_QUESTION = z.strictObject({ layer, rule: text, types: z.array(nameOrId), user: nameOrId.optional() });

/** Whom and what a rule matches. Objects are those of the given types, as one user sees them if one is named. */
export function ruleMatches(
  { engine }: Model,
  layer: Layer,
  source: string,
  types: string[],
  userId?: string,
): RuleMatches {
  const {
    directory,
    graph: { vocabulary },
  } = engine;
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
    matches.users = matchesAmong(listed(engine, "user"), ({ id }) => residualFor(factsOf(id)), displayName);
  }
  if (reads("object")) {
    const facts = factsOf(userId);
    const residualFor = compileResidual(
      expression,
      (part) =>
        (part.kind === "builtin" ? part.name.startsWith("object.") : part.scope === "object") ||
        (!!userId && isUsers(part)),
    );
    const objects = listed(engine, "object").filter(({ type }) => types.length === 0 || types.includes(type));
    matches.objects = matchesAmong(
      objects,
      ({ type, id }) =>
        residualFor({ ...facts, objectType: type, objectId: id, object: directory.objectValues(type, id) }),
      ({ id }) => id,
    );
  }
  return matches;
}
