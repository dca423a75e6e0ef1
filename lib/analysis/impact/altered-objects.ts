import type { Engine } from "../../engine/engine";
import { compileExpression } from "../../rules/compile";
import { namesRead, partsOf, type Expression } from "../../rules/expression";
import type { Condition } from "../access/conditions";
import { fixedForObject, mayCover, storedFacts, type Asker } from "../access/coverage";
import { bothOf, onBothSides, type Sides } from "./sides";

/** A part of a rule below its and, or and not, with the value in which it helps the rule to hold. */
interface Clause {
  expression: Expression;
  helpful: boolean;
}

function clausesOf(expression: Expression, helpful = true): Clause[] {
  if (expression.kind === "not") return clausesOf(expression.operand, !helpful);
  if (expression.kind !== "and" && expression.kind !== "or") return [{ expression, helpful }];
  return expression.operands.flatMap((operand) => clausesOf(operand, helpful));
}

function compileClause(engine: Engine, asker: Asker, { expression, helpful }: Clause) {
  const evaluate = compileExpression(expression);
  const isFixed = fixedForObject(engine.graph.vocabulary, "in some request");
  const open = partsOf(expression).filter(
    (part) => (part.kind === "attribute" || part.kind === "has" || part.kind === "builtin") && !isFixed(part),
  );
  return {
    reads: namesRead(expression),
    /** What a request, or the time, can give another value. */
    open: [...new Set(open.flatMap(namesRead))],
    helps: (objectId: string) => evaluate(storedFacts(engine, asker, objectId)) === helpful,
  };
}

/**
 * For a condition that is the same on both sides, tells whether some request for an object could be decided
 * differently, now that these of its attributes are. A request may override any of the others, so the stored
 * values alone do not tell, and each clause is compared by itself.
 */
export function alterationTest(
  engines: Sides<Engine>,
  askers: Sides<Asker>,
  conditions: Sides<Condition>,
): (objectId: string, attributes: string[]) => boolean {
  const covers = onBothSides((side) => mayCover(engines[side], askers[side], conditions[side], "in some request"));
  const clauses = onBothSides((side) => {
    const { rest } = conditions[side];
    return (rest ? clausesOf(rest) : []).map((clause) => compileClause(engines[side], askers[side], clause));
  });
  return (objectId, attributes) => {
    const changed = attributes.map((name) => `object.${name}`);
    const someClauseDiffers = clauses.before.some(({ reads, open, helps }, index) => {
      const changedReads = reads.filter((name) => changed.includes(name));
      if (changedReads.length === 0) return false;
      // Overriding the one changed value makes both sides alike. Overriding anything else may set them apart.
      const isSettled = open.every((name) => changedReads.length === 1 && changedReads[0] === name);
      return !isSettled || helps(objectId) !== clauses.after[index]?.helps(objectId);
    });
    return someClauseDiffers && bothOf(covers).some((mayHold) => mayHold(objectId));
  };
}
