import { canonicalIp } from "../../rules/ip";
import { isList } from "../../rules/types";
import { comparedValues, ignoresMicroseconds, type ColumnTest } from "../column-test";
import type { PlainValue } from "../plan";
import { spellingsOfEach } from "../spellings";
import type { Statement } from "./statement";

// Tests of a column against constants, written so that an index on the column serves them.

export const SQL_COMPARISONS = new Map([
  ["==", "="],
  ["!=", "<>"],
  ["<", "<"],
  ["<=", "<="],
  [">", ">"],
  [">=", ">="],
]);

/** Undefined where the test has no such form. */
export function indexableTest(test: ColumnTest, statement: Statement): string | undefined {
  const { column, name, value } = test;
  const { type } = column;
  const { normalized, deterministic } = statement.options;
  const columnSql = statement.column(column.name);
  const compared = comparedValues(test);
  // A database's default collation is always deterministic, so it takes only equal bytes for equal.
  const collation = deterministic ? "" : ' COLLATE "default"';
  const spellings = (texts: PlainValue[]) => (normalized ? texts : spellingsOfEach(texts as string[]));

  function equality(left: string, values: PlainValue[] | undefined, sqlType: string, suffix = "") {
    if (!values?.length) return undefined;
    const operator = name === "!=" ? "<>" : "=";
    if (values.length === 1) return `${left} ${operator} ${statement.parameter(values[0]!, sqlType)}${suffix}`;
    return `${left} ${operator} ${name === "!=" ? "ALL" : "ANY"}(${statement.parameter(values, `${sqlType}[]`)}${suffix})`;
  }

  if (isList(type)) {
    const items = name === "sets.intersects" ? spellings(value as PlainValue[]) : undefined;
    return items && `${columnSql} && ${statement.parameter(items, "text[]")}${collation}`;
  }
  if (type === "ip" && name === "inCidr") return rangeTest(columnSql, value as string, statement);
  if (type === "ip" && !normalized)
    return equality(`${columnSql}::inet`, (compared as string[] | undefined)?.flatMap(withMappedForm), "inet");
  if (type === "string" || type === "ip")
    return equality(columnSql, compared && spellings(compared), "text", collation);
  if (type === "timestamp")
    return ignoresMicroseconds(test) ? `${columnSql} ${name} ${statement.parameter(value, "timestamptz")}` : undefined;
  if (type !== "int" && type !== "double") return undefined;

  const sqlType = type === "int" ? "bigint" : "float8";
  const fits = (item: PlainValue) => (type === "int" ? Number.isSafeInteger(item) : typeof item === "number");
  if (!(compared ?? [value]).every(fits)) return undefined;
  if (compared) return equality(columnSql, compared, sqlType);
  return SQL_COMPARISONS.has(name) ? `${columnSql} ${name} ${statement.parameter(value, sqlType)}` : undefined;
}

const MAPPED_BITS = 96;

const withMappedForm = (address: string) => (address.includes(":") ? [address] : [address, `::ffff:${address}`]);

/** An IPv4 address may be written as an IPv6 one, and is then in IPv4's ranges alone. */
function rangeTest(columnSql: string, range: string, statement: Statement): string {
  const [written = "", length] = range.split("/");
  const base = canonicalIp(written)!;
  const isMapped = written.includes(":") && !base.includes(":");
  const within = (network: string) => `${columnSql}::inet <<= ${statement.parameter(network, "inet")}`;
  if (base.includes(":") || (isMapped && Number(length) < MAPPED_BITS))
    return `(${within(`${isMapped ? `::ffff:${base}` : base}/${length}`)} AND NOT ${within(`::ffff:0:0/${MAPPED_BITS}`)})`;
  const bits = Number(length) - (isMapped ? MAPPED_BITS : 0);
  return `(${within(`${base}/${bits}`)} OR ${within(`::ffff:${base}/${bits + MAPPED_BITS}`)})`;
}
