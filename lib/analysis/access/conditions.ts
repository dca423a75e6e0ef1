import { getOrCreate } from "../../base/collections";
import { own } from "../../base/json";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { staticFacts } from "../../engine/facts";
import type { RoleNode } from "../../engine/nodes";
import { settingsOf, type Permission } from "../../policy/model";
import type { Vocabulary } from "../../rules/attributes";
import { partsOf, type Expression } from "../../rules/expression";
import { printExpression } from "../../rules/print";
import { compileResidual, type IsFixed } from "../../rules/residual";
import { weekSpans } from "../../rules/schedule";
import { ruleInWords, scheduleInWords } from "../../rules/words";

/** What a dynamic or object role still asks of one user, for one permission. */
export interface Condition {
  node: RoleNode;
  /** Equal for conditions that are surely the same. Empty where nothing is asked. */
  signature: string;
  /** What is left of its rule. */
  rest?: Expression;
}

/** What no request can change. */
export function fixedForUser(vocabulary: Vocabulary): IsFixed {
  return (part) =>
    part.kind === "builtin"
      ? part.name === "user.id"
      : part.scope === "user" && !vocabulary.user.get(part.name)!.dynamic;
}

function describeOpenPart(part: Expression, { user }: UserEntry, vocabulary: Vocabulary): unknown[] {
  if (part.kind !== "attribute" && part.kind !== "has") return [];
  const { type, values, dynamic, storeOnly } = vocabulary[part.scope].get(part.name)!;
  return [
    [type, values?.toSorted(), dynamic, storeOnly, part.scope === "user" ? own(user.attributes, part.name) : undefined],
  ];
}

/** Undefined where the user's static attributes alone keep the rule from ever being true. */
export function conditionOf(
  engine: Engine,
  entry: UserEntry,
  node: RoleNode,
  { type, operation }: Permission,
): Condition | undefined {
  const { vocabulary } = engine.graph;
  let rest: Expression | undefined;
  if (node.rule) {
    const { expression } = node.rule;
    const residuals = engine.memo("residuals", () => new Map<RoleNode, ReturnType<typeof compileResidual>>());
    const residualFor = getOrCreate(residuals, node, () => {
      const isUsers = fixedForUser(vocabulary);
      return compileResidual(
        expression,
        (part) =>
          isUsers(part) || (part.kind === "builtin" && (part.name === "action.name" || part.name === "object.type")),
      );
    });
    const residual = residualFor({
      ...staticFacts(entry.user.id, engine.directory.userValues(entry)),
      objectType: type,
      actionName: operation,
    });
    if (!residual.canBeTrue) return undefined;
    rest = residual.rest;
  }
  const { schedule } = node.role;
  const asked = [
    ...(schedule ? [schedule.timezone ?? settingsOf(engine.policy).timezone, weekSpans(schedule).sort()] : []),
    ...(rest
      ? [printExpression(rest), ...partsOf(rest).flatMap((part) => describeOpenPart(part, entry, vocabulary))]
      : []),
  ];
  return { node, rest, signature: asked.length === 0 ? "" : JSON.stringify(asked) };
}

export function conditionInWords({ node: { role }, rest }: Condition, defaultZone: string): string {
  const hours = role.schedule && `${scheduleInWords(role.schedule)} (${role.schedule.timezone ?? defaultZone})`;
  return [hours, rest && `${role.layer === "object" ? "where" : "if"} ${ruleInWords(rest)}`].filter(Boolean).join(", ");
}
