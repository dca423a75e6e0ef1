import { addTo, getOrCreate } from "../base/collections";
import { compileExpression, type Evaluate } from "../rules/compile";
import { constantOf, type Call, type Expression, type Facts, type Value } from "../rules/expression";
import { printExpression } from "../rules/print";
import type { RoleNode } from "./nodes";

/** A rule can be true only if this attribute is, or contains, one of these values. */
interface Requirement {
  attribute: Expression;
  values: readonly Value[];
}

/**
 * Finds the static roles that a user holds by rule or as everyone, without trying every rule:
 * most rules require one attribute to have one value, and are filed under it.
 */
export class RuleIndex {
  private readonly forEveryone: RoleNode[] = [];
  private readonly unfiled: RoleNode[] = [];
  private readonly filed = new Map<string, { read: Evaluate; byValue: Map<Value, RoleNode[]> }>();

  add(nodes: Iterable<RoleNode>): void {
    const options = new Map<RoleNode, Requirement[]>();
    const variety = new Map<string, Set<Value>>();
    for (const node of nodes) {
      if (node.role.everyone) this.forEveryone.push(node);
      else if (node.rule) options.set(node, requirementsOf(node.rule.expression));
    }
    const valuesSeen = ({ attribute }: Requirement) =>
      getOrCreate(variety, printExpression(attribute), () => new Set<Value>());
    for (const requirement of [...options.values()].flat()) {
      for (const value of requirement.values) valuesSeen(requirement).add(value);
    }
    for (const [node, requirements] of options) {
      // The attribute with the most values tells rules apart best.
      const [best] = requirements.sort((left, right) => valuesSeen(right).size - valuesSeen(left).size);
      if (best) this.file(node, best);
      else this.unfiled.push(node);
    }
  }

  private file(node: RoleNode, { attribute, values }: Requirement): void {
    const { byValue } = getOrCreate(this.filed, printExpression(attribute), () => ({
      read: compileExpression(attribute),
      byValue: new Map<Value, RoleNode[]>(),
    }));
    for (const value of values) addTo(byValue, value, node);
  }

  matching(facts: Facts): Set<RoleNode> {
    const matches = new Set(this.forEveryone);
    const test = (nodes: Iterable<RoleNode> = []) => {
      for (const node of nodes) if (node.rule!.evaluate(facts) === true) matches.add(node);
    };
    test(this.unfiled);
    for (const { read, byValue } of this.filed.values()) {
      const value = read(facts);
      if (value === undefined) continue;
      // A rule may be filed under many of a list's items, and is tried only once.
      test(Array.isArray(value) ? new Set(value.flatMap((item) => byValue.get(item) ?? [])) : byValue.get(value));
    }
    return matches;
  }
}

/** For `sets.intersects` and `sets.contains` between an attribute and constants. */
function setRequirementsOf({ name, args }: Call): Requirement[] {
  const attribute = args.find(({ kind }) => kind === "attribute");
  const values = args.map(constantOf).find(Array.isArray);
  if (!attribute || !values) return [];
  if (name === "sets.intersects") return [{ attribute, values }];
  // Every list contains all of an empty one, so only a list that must have some item can be filed.
  return attribute === args[0] && values.length > 0 ? [{ attribute, values: values.slice(0, 1) }] : [];
}

function requirementsOf(rule: Expression): Requirement[] {
  if (rule.kind === "and") return rule.operands.flatMap(requirementsOf);
  if (rule.kind !== "call") return [];
  if (rule.name === "sets.intersects" || rule.name === "sets.contains") return setRequirementsOf(rule);
  if (rule.name !== "==" && rule.name !== "in") return [];
  const [left, right] = rule.args as [Expression, Expression];
  return [[left, right] as const, [right, left] as const].flatMap(([attribute, other]) => {
    const constant = constantOf(other);
    if ((attribute.kind !== "attribute" && attribute.kind !== "builtin") || constant === undefined) return [];
    const values = rule.name === "in" && other === right && Array.isArray(constant) ? constant : [constant];
    // Only values that a Map compares as CEL does.
    return values.every((value) => typeof value !== "object" && typeof value !== "bigint") ? { attribute, values } : [];
  });
}
