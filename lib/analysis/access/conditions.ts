import { getOrCreate, mustGet } from "../../base/collections";
import { own } from "../../base/json";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { staticFacts } from "../../engine/facts";
import type { RoleNode } from "../../engine/nodes";
import { settingsOf, type Permission } from "../../policy/model";
import { callerMaySet, type Vocabulary } from "../../rules/attributes";
import { partsOf, type Expression, type Values } from "../../rules/expression";
import { printExpression } from "../../rules/print";
import { compileResidual, type IsFixed } from "../../rules/residual";
import { comparisonsWith } from "../../rules/rewrite";
import { weekSpans } from "../../rules/schedule";
import { withValues } from "../../rules/substitute";
import { ruleInWords, scheduleInWords } from "../../rules/words";

/** What a dynamic or object role still asks of one user, for one permission. */
export interface Condition {
  node: RoleNode;
  /** Equal for conditions that are surely the same. Empty where nothing is asked. */
  signature: string;
  /** What is left of its rule. */
  rest?: Expression;
  /** The user's stored values, and the declarations that say which of them are final. */
  userValues: Values;
  vocabulary: Vocabulary;
}

/** What no request can change. */
export function fixedForUser(vocabulary: Vocabulary): IsFixed {
  return (part) =>
    part.kind === "builtin"
      ? part.name === "user.id"
      : part.scope === "user" && !mustGet(vocabulary.user, part.name).dynamic;
}

/** Comparing the id with what an object or a request says asks the same of everyone. Any other use may not. */
export function singlesOutById(rule: Expression): boolean {
  const parts = partsOf(rule);
  const uses = parts.filter((part) => part.kind === "builtin" && part.name === "user.id").length;
  if (uses === 0) return false;
  const isGiven = (part: Expression) => part.kind === "attribute" && part.scope !== "user";
  const loopsOverGiven = parts.every((part) => part.kind !== "loop" || isGiven(part.range));
  const comparisons = comparisonsWith(rule, "user.id");
  const isImpersonal = (other: Expression) => isGiven(other) || (other.kind === "variable" && loopsOverGiven);
  return uses !== comparisons.length || !comparisons.flat().every(isImpersonal);
}

function describeOpenPart(part: Expression, { user }: UserEntry, vocabulary: Vocabulary): unknown[] {
  if (part.kind !== "attribute" && part.kind !== "has") return [];
  const attribute = mustGet(vocabulary[part.scope], part.name);
  const stored = part.scope === "user" ? own(user.attributes, part.name) : undefined;
  return [[attribute.type, callerMaySet(attribute), stored]];
}

/** Undefined where the user's static attributes alone keep the rule from ever being true. */
export function conditionOf(
  engine: Engine,
  entry: UserEntry,
  node: RoleNode,
  { type, operation }: Permission,
): Condition | undefined {
  const { vocabulary } = engine.graph;
  const userValues = engine.directory.userValues(entry);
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
      ...staticFacts(entry.user.id, userValues),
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
    ...(rest && singlesOutById(rest) ? [entry.user.id] : []),
  ];
  return { node, rest, userValues, vocabulary, signature: asked.length === 0 ? "" : JSON.stringify(asked) };
}

/** The user's static values stand in place of their names. A dynamic one keeps its name, as a request may differ. */
export function conditionInWords(
  { node: { role }, rest, userValues, vocabulary }: Condition,
  defaultZone: string,
): string {
  const hours = role.schedule && `${scheduleInWords(role.schedule)} (${role.schedule.timezone ?? defaultZone})`;
  const isFixed = fixedForUser(vocabulary);
  const personal = rest && withValues(rest, (part) => (isFixed(part) ? userValues[part.slot] : undefined));
  const rule = personal && `${role.layer === "object" ? "where" : "if"} ${ruleInWords(personal)}`;
  return [hours, rule].filter(Boolean).join(", ");
}
