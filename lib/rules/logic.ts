import { getOrCreate } from "../base/collections";
import type { Attribute, Vocabulary } from "./attributes";
import { COMPARISONS, constantOf, ruleValue, type Expression, type Value } from "./expression";
import { printExpression } from "./print";

// Reasons about and, or and not over comparisons with constants, by trying a value from each stretch
// between the constants. Any other part may be true, false or unknown freely, so what is proved here holds.

type Truth = boolean | undefined;
type World = Map<Variable, Value | undefined>;

interface Variable {
  /** Absent for a part that is not looked into. */
  attribute?: Pick<Attribute, "type" | "values">;
  isAlwaysSet: boolean;
  constants: Value[];
}

const MOST_WORLDS = 20_000;
const ORDERINGS = ["<", "<=", ">", ">="];

/** Whether all that matters of the list on this side is which of the other side's constants it has. */
function asksOnlyForConstants(comparison: string, side: number): boolean {
  if (comparison === "sets.intersects") return true;
  return side === 0 ? comparison === "sets.contains" : comparison === "in";
}

class Space {
  private readonly variables = new Map<string, Variable>();

  constructor(private readonly vocabulary: Vocabulary) {}

  compile(expression: Expression): (world: World) => Truth {
    const constant = constantOf(expression);
    if (constant !== undefined) return () => constant as boolean;
    if (expression.kind === "not") {
      const operand = this.compile(expression.operand);
      return (world) => {
        const truth = operand(world);
        return truth === undefined ? truth : !truth;
      };
    }
    if (expression.kind === "and" || expression.kind === "or") {
      const operands = expression.operands.map((operand) => this.compile(operand));
      const decisive = expression.kind === "or";
      return (world) => {
        const truths = operands.map((operand) => operand(world));
        return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
      };
    }
    const variable = this.variableFor(expression);
    if (variable)
      return (world) =>
        expression.kind === "has" ? world.get(variable) !== undefined : (world.get(variable) as Truth);
    return this.comparison(expression) ?? this.opaque(expression);
  }

  private variableFor(expression: Expression): Variable | undefined {
    if (expression.kind === "builtin") {
      const attribute = { type: expression.name === "now" ? "timestamp" : "string" } as const;
      return getOrCreate(this.variables, expression.name, () => ({ attribute, isAlwaysSet: true, constants: [] }));
    }
    if (expression.kind !== "attribute" && expression.kind !== "has") return undefined;
    const attribute = this.vocabulary[expression.scope].get(expression.name);
    return getOrCreate(this.variables, `${expression.scope}.${expression.name}`, () => ({
      attribute,
      isAlwaysSet: false,
      constants: [],
    }));
  }

  private comparison(expression: Expression): ((world: World) => Truth) | undefined {
    if (expression.kind !== "call" || ![...COMPARISONS, ...ORDERINGS].includes(expression.name)) return undefined;
    const side = expression.args.findIndex(({ kind }) => kind === "attribute" || kind === "builtin");
    const constant = side < 0 ? undefined : constantOf(expression.args[1 - side]!);
    if (constant === undefined || constant instanceof Map) return undefined;
    const { type } = expression.args[side]!;
    const constants = [constant].flat() as Value[];
    const isList = typeof type === "object";
    if (
      constants.some(
        (value) =>
          typeof value !== "string" &&
          typeof value !== "boolean" &&
          !(Math.abs(value as number) < 2 ** 50 && typeof value === "number"),
      )
    )
      return undefined;
    if (
      isList ? !asksOnlyForConstants(expression.name, side) : type === "string" && ORDERINGS.includes(expression.name)
    )
      return undefined;
    const variable = this.variableFor(expression.args[side]!)!;
    variable.constants.push(...constants);
    const run = expression.run as (left: Value, right: Value) => boolean;
    return (world) => {
      const value = world.get(variable);
      return value === undefined ? undefined : side === 0 ? run(value, constant) : run(constant, value);
    };
  }

  private opaque(expression: Expression): (world: World) => Truth {
    const variable = getOrCreate(this.variables, `?${printExpression(expression)}`, (): Variable => ({
      isAlwaysSet: false,
      constants: [],
    }));
    return (world) => world.get(variable) as Truth;
  }

  /** Whether the test holds in every world. False too where there are too many to try. */
  always(test: (world: World) => boolean): boolean {
    const choices = [...this.variables.values()].map((variable) => ({
      variable,
      values: [...valuesToTry(variable), ...(variable.isAlwaysSet ? [] : [undefined])],
    }));
    const worlds = choices.reduce((product, { values }) => product * values.length, 1);
    if (worlds > MOST_WORLDS) return false;
    const world: World = new Map();
    for (let number = 0; number < worlds; number++) {
      let rest = number;
      for (const { variable, values } of choices) {
        world.set(variable, values[rest % values.length]);
        rest = Math.floor(rest / values.length);
      }
      if (!test(world)) return false;
    }
    return true;
  }
}

const MOST_LIST_ITEMS = 15;

function valuesToTry({ attribute, constants }: Variable): Value[] {
  const distinct = [...new Set(constants)];
  if (attribute?.type === "list") {
    const possible = distinct.filter((item) => attribute.values?.includes(item as string) ?? true);
    // One item more than can be tried is enough to pass MOST_WORLDS.
    return possible
      .slice(0, MOST_LIST_ITEMS)
      .reduce<Value[][]>((lists, item) => [...lists, ...lists.map((list) => [...list, item])], [[]]);
  }
  if (attribute?.values) return attribute.values.map((value) => ruleValue(attribute.type, value));
  if (!attribute || attribute.type === "boolean") return [true, false];
  if (attribute.type === "string" || attribute.type === "ip") return [...distinct, `${distinct.join("")} and more`];
  const points = [0, ...(distinct as number[])].sort((left, right) => left - right);
  const near = (point: number, index: number) =>
    attribute.type === "integer"
      ? [Math.ceil(point) - 1, Math.floor(point), Math.floor(point) + 1]
      : [index === 0 ? point - 1 : point, point, (point + (points[index + 1] ?? point + 2)) / 2];
  return [...new Set(points.flatMap(near))];
}

function holdsEverywhere(vocabulary: Vocabulary, rules: Expression[], test: (truths: Truth[]) => boolean): boolean {
  const space = new Space(vocabulary);
  const compiled = rules.map((rule) => space.compile(rule));
  return space.always((world) => test(compiled.map((rule) => rule(world))));
}

// Each is true only where it is proved.
export const isNeverTrue = (rule: Expression, vocabulary: Vocabulary) =>
  holdsEverywhere(vocabulary, [rule], ([truth]) => truth !== true);
export const isAlwaysTrue = (rule: Expression, vocabulary: Vocabulary) =>
  holdsEverywhere(vocabulary, [rule], ([truth]) => truth === true);
export const implies = (rule: Expression, other: Expression, vocabulary: Vocabulary) =>
  holdsEverywhere(vocabulary, [rule, other], ([first, second]) => first !== true || second === true);
