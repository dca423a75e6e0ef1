import type { Type } from "../../rules/expression";
import { EARLIEST, LATEST, LONGEST_DURATION } from "../../rules/instant";
import { commonType, isList, isText } from "../../rules/types";
import { SQL_COMPARISONS } from "./column-tests";
import { beyondSql } from "./statement";
import {
  asInt64,
  asPosition,
  bytewise,
  convertedTo,
  ifKnown,
  isComputed,
  sqlTypeOf,
  withinBounds,
  type Operand,
} from "./values";

const holdsText = (type: Type): boolean => (isList(type) ? holdsText(type.list) : isText(type) || type === "any");
const holdsDoubles = (type: Type) => (isList(type) ? type.list : type) === "double";

/** PostgreSQL takes NaN for equal to itself, and greater than all else. */
const mayBeNaN = ({ type, term }: Operand) => holdsDoubles(type) && isComputed(term);

/** Two operands as one type, under a collation that compares them as a rule does. */
function alike(type: Type, operands: Operand[]): string[] {
  if (operands.some((operand) => isList(operand.type) && mayBeNaN(operand))) throw beyondSql("compare these lists");
  return operands.map((operand) => convertedTo(type, operand)).map((sql) => (holdsText(type) ? bytewise(sql) : sql));
}

function comparison(operator: string, left: Operand, right: Operand): string {
  const type = commonType(left.type, right.type)!;
  if (type !== "double") return alike(type, [left, right]).join(` ${operator} `);
  const asDoubles = `${left.sql}::float8 ${operator} ${right.sql}::float8`;
  const cases = [left, right]
    .filter(mayBeNaN)
    .map(({ sql }) => `WHEN ${sql} = 'NaN' THEN ${operator === "<>" ? "TRUE" : "FALSE"}`);
  if ([left, right].some(({ type, term }) => type === "int" && isComputed(term))) {
    // An integer beyond 2^53 may round to a double that it does not equal.
    const exact = ({ type, sql }: Operand) =>
      type === "int" ? sql : `COALESCE(${truncated(sql)}, sign(${sql})::numeric * ${2n ** 63n})`;
    cases.push(`WHEN ${left.sql}::float8 = ${right.sql}::float8 THEN ${exact(left)} ${operator} ${exact(right)}`);
  }
  return cases.length > 0 ? ifKnown([left, right], `CASE ${cases.join(" ")} ELSE ${asDoubles} END`) : asDoubles;
}

/** A double as an integer, or NULL where 64 bits cannot hold it. A direct cast to numeric would keep only 15 digits. */
export const truncated = (sql: string) =>
  `CASE WHEN abs(${sql}) < ${2n ** 63n}::float8 THEN trunc(${sql})::bigint::numeric END`;

function membership(item: Operand, list: Operand): string {
  const type = commonType({ list: item.type }, list.type)!;
  const [items] = alike(type, [list]);
  // SQL finds that NULL is not in an empty list, where a rule finds it unknown.
  return ifKnown([item], `${convertedTo((type as { list: Type }).list, item)} = ANY(${items})`);
}

function doubleArithmetic(operator: string, left: string, right: string): string {
  if (operator !== "/") return `${left} ${operator} ${right}`;
  const infinity = `CASE WHEN ${right}::text = '-0' THEN '-Infinity'::float8 ELSE 'Infinity'::float8 END`;
  return `CASE WHEN ${right} = 0 THEN ${left} * ${infinity} ELSE ${left} / NULLIF(${right}, 0) END`;
}

function arithmetic(operator: string, left: Operand, right: Operand, type: Type): string {
  const plain = `${left.sql} ${operator} ${right.sql}`;
  if (isList(type)) return ifKnown([left, right], `array_cat(${alike(type, [left, right]).join(", ")})`);
  if (isText(type)) return `${bytewise(left.sql)} || ${bytewise(right.sql)}`;
  if (type === "double") return doubleArithmetic(operator, `${left.sql}::float8`, `${right.sql}::float8`);
  if (type === "timestamp") return withinBounds(plain, EARLIEST, LATEST);
  if (type === "duration") return withinBounds(plain, -LONGEST_DURATION, LONGEST_DURATION);
  if (operator === "%") return `mod(${left.sql}, NULLIF(${right.sql}, 0))`;
  return asInt64(operator === "/" ? `div(${left.sql}, NULLIF(${right.sql}, 0))` : plain);
}

function listOf(items: Operand[], type: Type): string {
  const listType = sqlTypeOf(type);
  const converted = items.map((item) => convertedTo((type as { list: Type }).list, item));
  return ifKnown(items, `ARRAY[${(holdsText(type) ? converted.map(bytewise) : converted).join(", ")}]::${listType}`);
}

function setTest(operator: string, list: Operand, other: Operand): string {
  return alike(commonType(list.type, other.type)!, [list, other]).join(` ${operator} `);
}

/** Undefined for what is no operator. */
export function operatorSql(name: string, operands: Operand[], type: Type): string | undefined {
  if (name === "list") return listOf(operands, type);
  const [left, right] = operands;
  if (left && !right && name === "-") return type === "int" ? asInt64(`-${left.sql}`) : `-${left.sql}`;
  if (!left || !right) return undefined;
  const compared = SQL_COMPARISONS.get(name);
  if (compared) return comparison(compared, left, right);
  switch (name) {
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return arithmetic(name, left, right, type);
    case "in":
      return membership(left, right);
    case "[]":
      return `(${left.sql})[${asPosition(right.sql)} + 1]`;
    case "sets.intersects":
      return setTest("&&", left, right);
    case "sets.contains":
      return setTest("@>", left, right);
    default:
      return undefined;
  }
}
