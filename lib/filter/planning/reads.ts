import { childrenOf, type Expression } from "../../rules/expression";

/** A part of a rule that takes its value from outside. */
export type Read = Expression & { kind: "attribute" | "has" | "builtin" | "variable" };
export type AttributeRead = Expression & { kind: "attribute" | "has" };

/** Whether it reads something of a kind. The variables of its own loops, from this depth on, do not count. */
export function readsAny(expression: Expression, isOfKind: (read: Read) => boolean, ownDepth = Infinity): boolean {
  if (expression.kind === "literal") return false;
  if (isRead(expression))
    return (expression.kind !== "variable" || expression.depth < ownDepth) && isOfKind(expression);
  const innerDepth = expression.kind === "loop" ? Math.min(ownDepth, expression.depth) : ownDepth;
  for (const child of childrenOf(expression)) if (readsAny(child, isOfKind, innerDepth)) return true;
  return false;
}

export function readsOf(expression: Expression): Read[] {
  const reads: Read[] = [];
  readsAny(expression, (read) => {
    reads.push(read);
    return false;
  });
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
