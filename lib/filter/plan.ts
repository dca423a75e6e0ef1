import type { Macro, Type } from "../rules/expression";

// A query filter as plain JSON. The planner makes it, and toSql and toPrisma read nothing else.

/** A timestamp is RFC 3339 text, and a duration is milliseconds. A number that JSON cannot hold is text too. */
export type PlainValue = string | number | boolean | PlainValue[];

/**
 * A part of a condition. It means what it means in a rule, so it may be unknown, and a row passes only where the
 * whole is true. The attribute named "id" is the object's id.
 */
export type Term =
  | { kind: "and" | "or"; operands: Term[] }
  | { kind: "not"; operand: Term }
  | { kind: "role"; name: string; rule: string; operand: Term }
  | { kind: "attribute"; name: string; type: Type }
  | { kind: "has"; name: string; type: Type }
  | { kind: "value"; value: PlainValue; type: Type }
  | { kind: "unknown"; type: Type }
  | { kind: "call"; name: string; args: Term[]; type: Type }
  | { kind: "conditional"; test: Term; then: Term; otherwise: Term; type: Type }
  | { kind: "loop"; macro: Macro; range: Term; depth: number; body: Term; type: Type }
  | { kind: "variable"; depth: number; type: Type };

export type TermOf<Kind extends Term["kind"]> = Term & { kind: Kind };

/** Which rows a user may act on. */
export type Plan = ({ kind: "all" | "none"; condition?: undefined } | { kind: "some"; condition: Term }) & {
  /** The first instant at which time alone could change the plan. Absent where it never could. */
  validUntil?: string;
};

export const ID = "id";

/** An `and` of nothing is true, and an `or` of nothing is false. */
export const ALWAYS: Term = { kind: "and", operands: [] };
export const NEVER: Term = { kind: "or", operands: [] };

export const typeOf = (term: Term): Type => ("type" in term && term.kind !== "has" ? term.type : "bool");
