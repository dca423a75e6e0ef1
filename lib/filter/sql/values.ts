import type { Type } from "../../rules/expression";
import { isList } from "../../rules/types";
import type { PlainValue, Term } from "../plan";
import { beyondSql } from "./statement";

// How a rule's values stand in SQL. Unknown is NULL. Integers, and timestamps and durations in milliseconds,
// are `numeric`, which never overflows. Text is in NFC.

/** An argument of a call, in SQL that needs no brackets around it. */
export interface Operand {
  sql: string;
  type: Type;
  term: Term;
}

export function sqlTypeOf(type: Type): string {
  if (isList(type) && typeof type.list === "string") return `${sqlTypeOf(type.list)}[]`;
  if (typeof type !== "string") throw beyondSql("hold a map or a list of lists");
  if (type === "bool") return "boolean";
  if (type === "double") return "float8";
  return type === "int" || type === "timestamp" || type === "duration" ? "numeric" : "text";
}

export function inSqlUnits(value: PlainValue, type: Type): PlainValue {
  if (isList(type)) return (value as PlainValue[]).map((item) => inSqlUnits(item, type.list));
  return type === "timestamp" ? Date.parse(value as string) : value;
}

/** The "C" collation compares bytes, which in UTF-8 is the order of code points. */
export const bytewise = (text: string) => `(${text} COLLATE "C")`;

/** For what SQL would work out even from a NULL. */
export const ifKnown = (operands: Operand[], sql: string) =>
  `CASE WHEN ${operands.map((operand) => `${operand.sql} IS NOT NULL`).join(" AND ")} THEN ${sql} END`;

/** NULL outside the bounds. It names its argument once, so that nested arithmetic does not double in length. */
export function withinBounds(sql: string, least: bigint | number, most: bigint | number): string {
  const below = BigInt(least) - 1n;
  const above = BigInt(most) + 1n;
  return `NULLIF(NULLIF(GREATEST(LEAST(${sql}, ${above}), ${below}), ${above}), ${below})`;
}

export const asInt64 = (sql: string) => withinBounds(sql, -(2n ** 63n), 2n ** 63n - 1n);

/** A position in a text or a list. The cast must not fail, even where its result is not used. */
export const asPosition = (sql: string) => `${withinBounds(sql, 0, 2 ** 31 - 2)}::integer`;

/** Whether it may be an integer that a double cannot hold, or NaN. A column is neither. */
export function isComputed(term: Term): boolean {
  if (term.kind === "value") return [term.value].flat().some((item) => typeof item === "string");
  return term.kind !== "attribute" && !(term.kind === "call" && (term.name === "size" || term.name === "indexOf"));
}

/** Where integers and doubles meet in one list or conditional, as doubles. */
export function convertedTo(type: Type, { sql, type: from, term }: Operand): string {
  const sqlType = sqlTypeOf(type);
  if (sqlType === sqlTypeOf(from)) return sql;
  const isEmpty = isList(from) && from.list === "any";
  if (!isEmpty && isComputed(term)) throw beyondSql("mix these integers with numbers");
  return `${sql}::${sqlType}`;
}
