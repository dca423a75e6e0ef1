import { childrenOf, type Expression } from "../../rules/expression";

/** A part of a rule that takes its value from outside. */
export type Read = Expression & { kind: "attribute" | "has" | "builtin" | "variable" };
export type AttributeRead = Expression & { kind: "attribute" | "has" };

const known = new WeakMap<Expression, Read[]>();

/** All that an expression reads, but for the variables of its own loops. */
export function readsOf(expression: Expression): Read[] {
  if (expression.kind === "literal") return [];
  if (isRead(expression)) return [expression];
  let reads = known.get(expression);
  if (reads) return reads;
  reads = [];
  const ownDepth = expression.kind === "loop" ? expression.depth : Infinity;
  for (const child of childrenOf(expression)) {
    for (const read of readsOf(child)) if (read.kind !== "variable" || read.depth < ownDepth) reads.push(read);
  }
  known.set(expression, reads);
  return reads;
}

const isRead = (part: Expression): part is Read =>
  part.kind === "attribute" || part.kind === "has" || part.kind === "builtin" || part.kind === "variable";

export const isObjectAttribute = (part: Expression): part is AttributeRead =>
  (part.kind === "attribute" || part.kind === "has") && part.scope === "object";

export const isObjectId = (part: Expression) => part.kind === "builtin" && part.name === "object.id";
export const isNow = (part: Expression) => part.kind === "builtin" && part.name === "now";

/** Whether it differs from row to row. */
export const isOfRow = (part: Expression) => isObjectAttribute(part) || isObjectId(part);
