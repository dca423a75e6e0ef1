import { EARLIEST, HOUR, LATEST, MINUTE } from "../../rules/instant";
import { isList, isText } from "../../rules/types";
import { typeOf, type Term } from "../plan";
import { truncated } from "./operators";
import { postgresPatternOf } from "./pattern";
import { beyondSql, type Statement } from "./statement";
import { asInt64, asPosition, bytewise, withinBounds, type Operand } from "./values";

/** What a function's translation may ask for. An argument is written only when asked for, with its parameters. */
export interface Call {
  args: Term[];
  operand(index: number): Operand;
  statement: Statement;
}

/** Undefined for a form of the function that has no exact translation. */
type Translate = (call: Call) => string | undefined;

/** Unicode's White_Space. */
const WHITE_SPACE =
  "\t\n\v\f\r \u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000";

const text = ({ operand }: Call, index: number) => bytewise(operand(index).sql);
const constantText = (term: Term | undefined) => (term?.kind === "value" ? (term.value as string) : undefined);

function substring(call: Call): string {
  const whole = text(call, 0);
  const start = asPosition(call.operand(1).sql);
  if (call.args.length === 2)
    return `CASE WHEN ${start} <= char_length(${whole}) THEN substr(${whole}, ${start} + 1) END`;
  const end = asPosition(call.operand(2).sql);
  return `CASE WHEN ${end} BETWEEN ${start} AND char_length(${whole}) THEN substr(left(${whole}, ${end}), ${start} + 1) END`;
}

function indexOf(call: Call): string {
  const whole = text(call, 0);
  const part = text(call, 1);
  if (call.args.length === 2) return `(strpos(${whole}, ${part}) - 1)::numeric`;
  const start = asPosition(call.operand(2).sql);
  const found = `strpos(substr(${whole}, ${start} + 1), ${part})`;
  return `(CASE WHEN ${start} < char_length(${whole}) THEN CASE ${found} WHEN 0 THEN -1 ELSE ${found} + ${start} - 1 END END)::numeric`;
}

function split(call: Call): string | undefined {
  const separator = constantText(call.args[1]);
  if (separator === undefined || call.args.length > 2) return undefined;
  const whole = text(call, 0);
  if (separator === "") return `string_to_array(${whole}, NULL)`;
  return `CASE WHEN ${whole} = '' THEN ARRAY[''] ELSE string_to_array(${whole}, ${text(call, 1)}) END`;
}

function replace(call: Call): string | undefined {
  if (!constantText(call.args[1]) || call.args.length > 3) return undefined;
  return `normalize(replace(${text(call, 0)}, ${text(call, 1)}, ${text(call, 2)}))`;
}

function matches(call: Call): string {
  const pattern = constantText(call.args[1]);
  if (pattern === undefined) throw beyondSql("read a pattern that comes from the row");
  return `${text(call, 0)} ~ ${call.statement.parameter(postgresPatternOf(pattern), "text")}`;
}

function toInteger({ operand }: Call): string {
  const { sql, type } = operand(0);
  if (type === "double") return truncated(sql);
  if (type === "timestamp") return `floor(${sql} * 0.001)`;
  return type === "int" ? sql : asInt64(`substring(${bytewise(sql)} FROM '^[+-]?[0-9]{1,40}$')::numeric`);
}

function toTimestamp({ operand }: Call): string | undefined {
  const { sql, type } = operand(0);
  if (type === "int") return withinBounds(`${sql} * 1000`, EARLIEST, LATEST);
  return type === "timestamp" ? sql : undefined;
}

/** In UTC alone: the database's table of time zones may be older or newer than ours. */
function calendarField(field: string, lessBy = 0): Translate {
  return ({ args: [receiver, zone], statement }) => {
    if (receiver?.kind !== "attribute" || (zone && constantText(zone) !== "UTC")) return undefined;
    const value = `floor(extract(${field} FROM ${statement.column(receiver.name)} AT TIME ZONE 'UTC'))`;
    return lessBy === 0 ? value : `${value} - ${lessBy}`;
  };
}

/** Of a duration, it is the whole length in that unit. */
function clockField(field: string, unit: number): Translate {
  const ofTimestamp = calendarField(field);
  return (call) => (typeOf(call.args[0]!) === "duration" ? `div(${call.operand(0).sql}, ${unit})` : ofTimestamp(call));
}

export const SQL_FUNCTIONS = new Map<string, Translate>(
  Object.entries({
    size({ operand }) {
      const { sql, type } = operand(0);
      return `${isList(type) ? "cardinality" : "char_length"}(${sql})::numeric`;
    },
    startsWith: (call) => `starts_with(${text(call, 0)}, ${text(call, 1)})`,
    endsWith: (call) => `starts_with(reverse(${text(call, 0)}), reverse(${text(call, 1)}))`,
    contains: (call) => `strpos(${text(call, 0)}, ${text(call, 1)}) > 0`,
    matches,
    lowerAscii: (call) => `lower(${text(call, 0)})`,
    upperAscii: (call) => `upper(${text(call, 0)})`,
    trim: (call) => `btrim(${text(call, 0)}, ${call.statement.parameter(WHITE_SPACE, "text")})`,
    substring,
    indexOf,
    split,
    replace,
    join: (call) => `normalize(array_to_string(${text(call, 0)}, ${call.args.length > 1 ? text(call, 1) : "''"}))`,
    int: toInteger,
    double({ operand }) {
      const { sql, type } = operand(0);
      return isText(type) ? undefined : `${sql}::float8`;
    },
    string({ operand }) {
      const { sql, type } = operand(0);
      return isText(type) || type === "int" || type === "bool" ? `${sql}::text` : undefined;
    },
    timestamp: toTimestamp,
    getFullYear: calendarField("year"),
    getMonth: calendarField("month", 1),
    getDate: calendarField("day"),
    getDayOfMonth: calendarField("day", 1),
    getDayOfWeek: calendarField("dow"),
    getDayOfYear: calendarField("doy", 1),
    getHours: clockField("hour", HOUR),
    getMinutes: clockField("minute", MINUTE),
    getSeconds: clockField("second", 1000),
  } satisfies Record<string, Translate>),
);
