import type { ASTNode } from "@marcbachmann/cel-js";
import { nfc } from "../base/text/unicode";
import { SCOPES, type Layer, type Scope, type Vocabulary } from "./attributes";
import { call, checkBinary, checkFunction, checkList, checkMap, unify } from "./check-calls";
import { isScope, resolveAttribute, resolveBareName } from "./check-names";
import { MACROS, type Expression, type Macro, type Type } from "./expression";
import { FUNCTIONS } from "./functions";
import { toInteger } from "./integers";
import { negationOverload } from "./operators";
import { parseRule, RULE_LIMITS, tooDeep, type RuleProblem } from "./parse";
import { isMap, itemType, typeName } from "./types";
import { explainUnsupportedFunction, isNamespace } from "./unsupported";

export type CheckedRule =
  { expression: Expression; problems?: never } | { expression?: never; problems: RuleProblem[] };

/** Parses a rule and checks its types against the attributes that this layer may read. */
export function checkRule(source: string, layer: Layer, vocabulary: Vocabulary): CheckedRule {
  const parsed = parseRule(source);
  if ("problem" in parsed) return { problems: [parsed.problem] };
  const checker = new Checker(layer, vocabulary);
  const expression = checker.condition(parsed.syntax);
  return checker.problems.length > 0 ? { problems: checker.problems } : { expression };
}

/** Stands in for a part whose error is already reported, so that one fault gives one message. */
const FAULTY: Expression = { kind: "literal", value: false, type: "any" };

const isMacro = (name: string): name is Macro => (MACROS as readonly string[]).includes(name);

class Checker {
  readonly problems: RuleProblem[] = [];
  private readonly variables: { name: string; type: Type }[] = [];
  private nesting = 0;

  constructor(
    private readonly layer: Layer,
    private readonly vocabulary: Vocabulary,
  ) {}

  condition(node: ASTNode): Expression {
    const expression = this.check(node);
    if (expression === FAULTY || expression.type === "bool") return expression;
    return this.report(node, `This must be true or false, but it is ${typeName(expression.type)}.`);
  }

  private report(node: ASTNode, message: string): Expression {
    this.problems.push({ message, start: node.op === "." ? node.pos : node.start, end: node.end });
    return FAULTY;
  }

  private check(node: ASTNode): Expression {
    if (this.nesting >= RULE_LIMITS.nesting) {
      if (this.problems.length === 0) this.problems.push(tooDeep(node));
      return FAULTY;
    }
    this.nesting++;
    const result = this.checkNode(node);
    this.nesting--;
    if (typeof result === "string") return this.report(node, result);
    if (result !== FAULTY && (result.kind === "literal" || result.kind === "attribute")) {
      const name = node.op === "[]" ? node.args[1] : node;
      result.written = { start: name.op === "." ? name.pos : name.start, end: name.end };
    }
    return result;
  }

  private withChecked(nodes: ASTNode[], build: (checked: Expression[]) => Expression | string) {
    const checked = nodes.map((node) => this.check(node));
    return checked.includes(FAULTY) ? FAULTY : build(checked);
  }

  private checkNode(node: ASTNode): Expression | string {
    switch (node.op) {
      case "value":
        return literal(node.args);
      case "id": {
        const depth = this.variables.findLastIndex(({ name }) => name === node.args);
        if (depth < 0) return resolveBareName(node.args, this.layer, this.vocabulary);
        return { kind: "variable", name: node.args, depth, type: this.variables[depth]!.type };
      }
      case ".":
        return this.field(node.args[0], node.args[1]);
      case "&&":
      case "||": {
        const operands = chainOperands(node).map((operand) => this.condition(operand));
        return { kind: node.op === "&&" ? "and" : "or", operands, type: "bool" };
      }
      case "!_":
        return { kind: "not", operand: this.condition(node.args), type: "bool" };
      case "-_":
        return this.negation(node.args);
      case "?:":
        return this.conditional(...node.args);
      case "list":
        return this.withChecked(node.args, checkList);
      case "map":
        return this.withChecked([...node.args.map(([key]) => key), ...node.args.map(([, value]) => value)], (flat) =>
          checkMap(flat.slice(0, node.args.length), flat.slice(node.args.length)),
        );
      case "call": {
        const [name, args] = node.args;
        if (name === "has") return this.has(args);
        return explainUnsupportedFunction(name) ?? this.functionCall(name, "function", args);
      }
      case "rcall":
        return this.dottedCall(...node.args);
      case ".?":
      case "[?]":
        return "Optional access is not supported. Use has().";
      default: {
        const [left, right] = node.args;
        if (node.op === "[]" && this.scopeOf(left) && right.op === "value" && typeof right.args === "string") {
          return this.field(left, right.args);
        }
        return this.withChecked(node.args, ([one, other]) => checkBinary(node.op, one!, other!));
      }
    }
  }

  private functionCall(name: string, form: "function" | "method", args: ASTNode[]): Expression | string {
    return this.withChecked(args, (checked) => {
      const result = checkFunction(name, form, checked);
      if (typeof result === "string" || "kind" in result) return result;
      const faulty = args[result.argument];
      return faulty ? this.report(faulty, result.message) : result.message;
    });
  }

  /** A method, a loop, or a function with a prefix such as `sets`. */
  private dottedCall(name: string, receiver: ASTNode, args: ASTNode[]): Expression | string {
    if (isMacro(name)) return this.loop(name, receiver, args);
    if (receiver.op === "id" && this.isPrefix(receiver.args, name, args)) {
      const fullName = `${receiver.args}.${name}`;
      const refusal = FUNCTIONS.has(fullName) ? undefined : explainUnsupportedFunction(fullName);
      return refusal ?? this.functionCall(fullName, "function", args);
    }
    // Its arguments are left unchecked, since they may use names that the function would have bound.
    const refusal = explainUnsupportedFunction(name);
    return refusal
      ? this.withChecked([receiver], () => refusal)
      : this.functionCall(name, "method", [receiver, ...args]);
  }

  /** A variable or an attribute may be called `sets`, so `sets.contains("a")` can be a method of that text. */
  private isPrefix(prefix: string, name: string, args: ASTNode[]): boolean {
    if (!isNamespace(prefix)) return false;
    const signatures = FUNCTIONS.get(`${prefix}.${name}`) ?? [];
    if (signatures.some(({ parameters }) => parameters.length === args.length)) return true;
    return !this.isVariable(prefix) && !SCOPES.some((scope) => this.vocabulary[scope].has(prefix));
  }

  private isVariable(name: string): boolean {
    return this.variables.some((variable) => variable.name === name);
  }

  private scopeOf(node: ASTNode): Scope | undefined {
    if (node.op !== "id" || this.isVariable(node.args)) return undefined;
    return isScope(node.args) ? node.args : undefined;
  }

  private field(owner: ASTNode, name: string): Expression | string {
    const scope = this.scopeOf(owner);
    if (scope) return resolveAttribute(scope, name, this.layer, this.vocabulary);
    return this.withChecked([owner], ([checked]) =>
      isMap(checked!.type)
        ? checkBinary("[]", checked!, { kind: "literal", value: name, type: "string" })
        : `There is no field "${name}" in ${typeName(checked!.type)}.`,
    );
  }

  private has(args: ASTNode[]): Expression | string {
    const usage = "has takes one attribute, as in has(user.grade).";
    if (args.length !== 1) return usage;
    return this.withChecked(args, ([checked]) => {
      if (checked!.kind === "attribute") return { ...checked!, kind: "has", type: "bool" };
      return checked!.kind === "builtin"
        ? call("has", "function", [checked!], { type: "bool", run: () => true })
        : usage;
    });
  }

  private negation(operand: ASTNode): Expression | string {
    // The least integer can be written only with its sign.
    if (operand.op === "value" && typeof operand.args === "bigint") return literal(-operand.args);
    return this.withChecked([operand], (checked) => {
      const overload = negationOverload(checked[0]!.type);
      return overload ? call("-", "operator", checked, overload) : `Cannot negate ${typeName(checked[0]!.type)}.`;
    });
  }

  private conditional(testNode: ASTNode, ...results: [ASTNode, ASTNode]): Expression | string {
    const test = this.condition(testNode);
    return this.withChecked(results, (checked) => {
      const unified = unify(checked);
      if (typeof unified === "string") return unified;
      return { kind: "conditional", test, then: unified.items[0]!, otherwise: unified.items[1]!, type: unified.type };
    });
  }

  private loop(macro: Macro, receiver: ASTNode, args: ASTNode[]): Expression | string {
    const [variable, bodyNode] = args;
    if (macro === "map" && args.length === 3)
      return "map takes no condition. Write list.filter(item, condition).map(item, expression).";
    if (args.length !== 2 || variable?.op !== "id") {
      return `${macro} takes a name and an expression, as in list.${macro}(item, …).`;
    }
    const range = this.check(receiver);
    if (range === FAULTY) return FAULTY;
    const item = itemType(range.type);
    if (!item) return `${macro} works on a list, not on ${typeName(range.type)}.`;
    const depth = this.variables.push({ name: variable.args, type: item }) - 1;
    const body = macro === "map" ? this.check(bodyNode!) : this.condition(bodyNode!);
    this.variables.pop();
    const type: Type = macro === "map" ? { list: body.type } : macro === "filter" ? { list: item } : "bool";
    return { kind: "loop", macro, range, variable: variable.args, depth, body, type };
  }
}

function literal(value: unknown): Expression | string {
  switch (typeof value) {
    case "string":
      return { kind: "literal", value: nfc(value), type: "string" };
    case "boolean":
      return { kind: "literal", value, type: "bool" };
    case "number":
      return { kind: "literal", value, type: "double" };
    case "bigint": {
      const integer = toInteger(value);
      return integer === undefined
        ? "This integer needs more than 64 bits."
        : { kind: "literal", value: integer, type: "int" };
    }
    default:
      return value === null
        ? "An attribute is never null. Ask whether it is there with has(), as in has(user.grade)."
        : "Bytes and unsigned integers are not supported.";
  }
}

/** `a && b && c` as one list, without recursion: a long chain is no deep nesting. */
function chainOperands(chain: ASTNode & { op: "&&" | "||" }): ASTNode[] {
  const operands: ASTNode[] = [];
  let rest: ASTNode = chain;
  while (rest.op === chain.op) {
    const [left, right] = rest.args as [ASTNode, ASTNode];
    operands.push(right);
    rest = left;
  }
  return [rest, ...operands.reverse()];
}
