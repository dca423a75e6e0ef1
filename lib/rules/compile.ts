import { meteredRun, meteredSearch, type Run } from "./costs";
import { constantOf, partsOf, type Builtin, type Call, type Expression, type Facts, type Value } from "./expression";
import { Meter, OUT_OF_BUDGET } from "./meter";
import { isList } from "./types";

/** Gives undefined for unknown. */
export type Evaluate = (facts: Facts) => Value | undefined;

/** What the parts of one compiled expression share. */
interface State {
  variables: Value[];
  meter: Meter;
  /** Whether any part spends from the meter. Most rules have none that does, and are spared its upkeep. */
  isMetered: boolean;
}

/** Each evaluation has a budget of its own, unless a meter is given for several to share. Past it, it is unknown. */
export function compileExpression(expression: Expression, shared?: Meter): Evaluate {
  const state: State = { variables: [], meter: shared ?? new Meter(), isMetered: false };
  const evaluate = compile(expression, state, false);
  if (!state.isMetered) return evaluate;
  return (facts) => {
    try {
      return evaluate(facts);
    } catch (error) {
      if (error === OUT_OF_BUDGET) return undefined;
      throw error;
    } finally {
      if (!shared) state.meter.reset();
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

/** Whether it reads no variable of a loop around it. */
function isInvariant(expression: Expression): boolean {
  const parts = partsOf(expression);
  const ownDepths = new Set(parts.flatMap((part) => (part.kind === "loop" ? part.depth : [])));
  return parts.every((part) => part.kind !== "variable" || ownDepths.has(part.depth));
}

/** Inside a loop, a call or a loop that gives the same in every round is evaluated in the first only. */
function compile(expression: Expression, state: State, inLoop: boolean): Evaluate {
  const evaluate = compileNode(expression, state, inLoop);
  const isComputed = expression.kind === "loop" || (expression.kind === "call" && expression.constant === undefined);
  if (!inLoop || !isComputed || !isInvariant(expression)) return evaluate;
  return (facts) => state.meter.invariant(evaluate, facts);
}

function compileNode(expression: Expression, state: State, inLoop: boolean): Evaluate {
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
    case "or": {
      const operands = expression.operands.map(part);
      const paid = inLoop ? operands.map((operand) => paidAsOperand(operand, state.meter)) : operands;
      return junction(paid, expression.kind === "or");
    }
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
      state.isMetered = true;
      return loop(expression, part(expression.range), compile(expression.body, state, true), state);
    case "call": {
      const { constant } = expression;
      if (constant !== undefined) return () => constant;
      return compileCall(expression, expression.args.map(part), state, inLoop);
    }
  }
}

/** Outside loops, a list that is written in the rule is searched only once, and is no longer than the rule. */
function searchesAList({ name, args: [, list] }: Call, inLoop: boolean): boolean {
  return name === "in" && list !== undefined && isList(list.type) && (inLoop || constantOf(list) === undefined);
}

function compileCall(call: Call, args: Evaluate[], state: State, inLoop: boolean): Evaluate {
  const { meter } = state;
  const isSearch = searchesAList(call, inLoop);
  const metered = isSearch ? meteredSearch(call, meter, inLoop) : meteredRun(call, meter, inLoop);
  if (metered) state.isMetered = true;
  // A search pays for its list itself.
  const paid = args.map((arg, index) => (inLoop && !(isSearch && index === 1) ? paidInSteps(arg, meter) : arg));
  return application(call, paid, metered ?? (call.run as Run));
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

function application(call: Call, args: Evaluate[], run: Run): Evaluate {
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

function paidInSteps(evaluate: Evaluate, meter: Meter): Evaluate {
  return (facts) => {
    const value = evaluate(facts);
    meter.spendStepsOn(value);
    return value;
  };
}

const WORK_OF_AN_OPERAND = 20;

/** An operand that calls nothing takes no step, and a loop's body may have a thousand. */
function paidAsOperand(evaluate: Evaluate, meter: Meter): Evaluate {
  return (facts) => {
    meter.spendWork(WORK_OF_AN_OPERAND);
    return evaluate(facts);
  };
}

function loop(
  { macro, depth }: Expression & { kind: "loop" },
  range: Evaluate,
  body: Evaluate,
  state: State,
): Evaluate {
  const decisive = macro === "exists" ? true : macro === "all" ? false : undefined;
  return (facts) => {
    const collection = range(facts);
    if (collection === undefined) return undefined;
    const kept: Value[] = [];
    let unknown = false;
    for (const item of collection instanceof Map ? collection.keys() : (collection as Value[])) {
      state.meter.spendSteps(1);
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
