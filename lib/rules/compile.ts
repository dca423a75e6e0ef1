import { constantOf, partsOf, type Builtin, type Call, type Expression, type Facts, type Value } from "./expression";

/** Gives undefined for unknown. */
export type Evaluate = (facts: Facts) => Value | undefined;

/** Loops run over lists that callers send, so their work is bounded. Past this a rule is unknown. */
export const LOOP_BUDGET = 5_000_000;

interface LoopState {
  variables: Value[];
  budget: number;
}

const OUT_OF_BUDGET = new Error("The rule's loops did too much work.");

export function compileExpression(expression: Expression): Evaluate {
  const state: LoopState = { variables: [], budget: 0 };
  const evaluate = compile(expression, state, false);
  if (!partsOf(expression).some((part) => part.kind === "loop")) return evaluate;
  return (facts) => {
    state.budget = LOOP_BUDGET;
    try {
      return evaluate(facts);
    } catch (error) {
      if (error === OUT_OF_BUDGET) return undefined;
      throw error;
    }
  };
}

const BUILTINS: Record<Builtin, Evaluate> = {
  "user.id": (facts) => facts.userId,
  "object.id": (facts) => facts.objectId,
  "object.type": (facts) => facts.objectType,
  "action.name": (facts) => facts.actionName,
  now: (facts) => facts.now,
};

const SLOT_READERS = {
  user:
    (slot: number): Evaluate =>
    (facts) =>
      facts.user[slot],
  object:
    (slot: number): Evaluate =>
    (facts) =>
      facts.object[slot],
  action:
    (slot: number): Evaluate =>
    (facts) =>
      facts.action[slot],
  context:
    (slot: number): Evaluate =>
    (facts) =>
      facts.context[slot],
};

function compile(expression: Expression, state: LoopState, inLoop: boolean): Evaluate {
  const part = (child: Expression) => compile(child, state, inLoop);
  switch (expression.kind) {
    case "literal": {
      const { value } = expression;
      return () => value;
    }
    case "attribute":
      return SLOT_READERS[expression.scope](expression.slot);
    case "has": {
      const read = SLOT_READERS[expression.scope](expression.slot);
      return (facts) => read(facts) !== undefined;
    }
    case "builtin":
      return BUILTINS[expression.name];
    case "variable": {
      const { depth } = expression;
      return () => state.variables[depth];
    }
    case "and":
    case "or":
      return junction(expression.operands.map(part), expression.kind === "or");
    case "not": {
      const operand = part(expression.operand);
      return (facts) => {
        const value = operand(facts);
        return value === undefined ? undefined : !value;
      };
    }
    case "conditional": {
      const test = part(expression.test);
      const then = part(expression.then);
      const otherwise = part(expression.otherwise);
      return (facts) => {
        const holds = test(facts);
        return holds === undefined ? undefined : holds ? then(facts) : otherwise(facts);
      };
    }
    case "loop":
      return loop(expression, part(expression.range), compile(expression.body, state, true), state);
    case "call": {
      const { constant } = expression;
      if (constant !== undefined) return () => constant;
      const args = expression.args.map(part);
      return application(expression, inLoop ? args.map((arg) => charged(arg, state)) : args);
    }
  }
}

/** One operand with the decisive value settles the matter, even beside unknown ones. */
function junction(operands: Evaluate[], decisive: boolean): Evaluate {
  return (facts) => {
    let result: boolean | undefined = !decisive;
    for (const operand of operands) {
      const value = operand(facts);
      if (value === decisive) return decisive;
      if (value === undefined) result = undefined;
    }
    return result;
  };
}

function application(call: Call, args: Evaluate[]): Evaluate {
  const run = call.run as (...values: Value[]) => Value | undefined;
  if (args.length !== 2) {
    return (facts) => {
      const values = args.map((arg) => arg(facts));
      return values.includes(undefined) ? undefined : run(...(values as Value[]));
    };
  }
  const [first, second] = args as [Evaluate, Evaluate];
  const constant = constantOf(call.args[1]!);
  if (call.name === "==" && typeof constant === "string") {
    return (facts) => {
      const value = first(facts);
      return value === undefined ? undefined : value === constant;
    };
  }
  return (facts) => {
    const left = first(facts);
    if (left === undefined) return undefined;
    const right = second(facts);
    return right === undefined ? undefined : run(left, right);
  };
}

function spend(state: LoopState, amount: number): void {
  state.budget -= amount;
  if (state.budget < 0) throw OUT_OF_BUDGET;
}

/** A value costs its size, items included: lists of lists double without being copied. */
function charge(state: LoopState, value: Value | undefined): void {
  spend(state, typeof value === "string" ? 1 + (value.length >>> 4) : 1);
  if (typeof value === "object") for (const item of value.values()) charge(state, item);
}

function charged(evaluate: Evaluate, state: LoopState): Evaluate {
  return (facts) => {
    const value = evaluate(facts);
    charge(state, value);
    return value;
  };
}

function loop(
  { macro, depth }: Expression & { kind: "loop" },
  range: Evaluate,
  body: Evaluate,
  state: LoopState,
): Evaluate {
  const decisive = macro === "exists" ? true : macro === "all" ? false : undefined;
  return (facts) => {
    const collection = range(facts);
    if (collection === undefined) return undefined;
    const kept: Value[] = [];
    let unknown = false;
    for (const item of collection instanceof Map ? collection.keys() : (collection as Value[])) {
      spend(state, 1);
      state.variables[depth] = item;
      const value = body(facts);
      if (value === undefined) unknown = true;
      else if (value === decisive) return decisive;
      else if (decisive === undefined && (macro === "map" || value)) kept.push(macro === "map" ? value : item);
    }
    if (unknown) return undefined;
    if (decisive !== undefined) return !decisive;
    return macro === "exists_one" ? kept.length === 1 : kept;
  };
}
