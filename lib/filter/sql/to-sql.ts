import { isList } from "../../rules/types";
import { columnTestOf } from "../column-test";
import { FilterError, inRule, requirePlan } from "../filter-error";
import { typeOf, type Plan, type PlainValue, type Term, type TermOf } from "../plan";
import { indexableTest } from "./column-tests";
import { SQL_FUNCTIONS } from "./functions";
import { operatorSql } from "./operators";
import { beyondSql, Statement, type SqlOptions } from "./statement";
import { convertedTo, ifKnown, inSqlUnits, sqlTypeOf, type Operand } from "./values";

export interface SqlCondition {
  /** It may stand beside AND or OR as it is. */
  text: string;
  values: PlainValue[];
}

/** A plan as a PostgreSQL condition. Throws a FilterError where that cannot be exact. */
export function toSql(plan: Plan, options: SqlOptions): SqlCondition {
  requirePlan(plan);
  if (plan.kind !== "some") return { text: plan.kind === "all" ? "TRUE" : "FALSE", values: [] };
  const statement = new Statement(options);
  return { text: new SqlWriter(statement).write(plan.condition), values: statement.values };
}

/** Some translations name an argument twice, so nesting can double the length again and again. */
const LONGEST_PART = 2_000_000;

/** Inside a subquery these names would hide a column of the application's, so they are none that it would have. */
const itemName = (depth: number) => `fa_rbac_item_${Number(depth)}`;
const PLACE = "fa_rbac_place";

const unnested = (list: string, item: string) => `unnest(${list}) WITH ORDINALITY AS ${item}s(${item}, ${PLACE})`;

/** SQL's NULL goes through AND, OR and NOT just as unknown does through a rule. */
class SqlWriter {
  constructor(private readonly statement: Statement) {}

  write(term: Term): string {
    const sql = this.writeBare(term);
    if (sql.length > LONGEST_PART) throw new FilterError("Its SQL would be too long.");
    return sql;
  }

  private writeBare(term: Term): string {
    const { statement } = this;
    switch (term.kind) {
      case "role":
        return inRule(term, () => this.write(term.operand));
      case "and":
      case "or":
        if (term.operands.length === 0) return term.kind === "and" ? "TRUE" : "FALSE";
        return `(${term.operands.map((operand) => this.write(operand)).join(` ${term.kind.toUpperCase()} `)})`;
      case "not":
        if (term.operand.kind === "has") return `${statement.column(term.operand.name)} IS NULL`;
        return `NOT ${this.operand(term.operand).sql}`;
      case "has":
        return `${statement.column(term.name)} IS NOT NULL`;
      case "attribute":
        return this.attribute(term);
      case "value":
        return statement.parameter(inSqlUnits(term.value, term.type), sqlTypeOf(term.type));
      case "unknown":
        return `NULL::${sqlTypeOf(term.type)}`;
      case "variable":
        return itemName(term.depth);
      case "conditional": {
        const result = (branch: Term) => convertedTo(term.type, this.operand(branch));
        const test = this.write(term.test);
        return `CASE ${test} WHEN TRUE THEN ${result(term.then)} WHEN FALSE THEN ${result(term.otherwise)} END`;
      }
      case "loop":
        return this.loop(term);
      case "call":
        return this.call(term);
      default:
        throw new FilterError("The plan has a part that this version does not know. Update the package.");
    }
  }

  private operand(term: Term): Operand {
    const sql = this.write(term);
    const isWhole =
      ["value", "variable", "and", "or"].includes(term.kind) || (term.kind === "attribute" && term.type === "bool");
    return { sql: isWhole ? sql : `(${sql})`, type: typeOf(term), term };
  }

  /** A column's value as an evaluation would take it in. */
  private attribute({ name, type }: TermOf<"attribute">): string {
    const column = this.statement.column(name);
    if (type === "bool") return column;
    if (type === "int") return `${column}::numeric`;
    // Adding zero turns -0 into 0.
    if (type === "double") return `${column}::float8 + 0`;
    if (type === "timestamp") return `floor(extract(epoch FROM ${column}) * 1000)`;
    if (this.statement.options.normalized) return isList(type) ? `${column}::text[]` : `${column}::text`;
    if (type === "ip") throw beyondSql("use an IP address as text");
    if (!isList(type)) return `normalize(${column})`;
    const items = `SELECT normalize(fa_rbac_text) FROM ${unnested(column, "fa_rbac_text")} ORDER BY ${PLACE}`;
    return `CASE WHEN ${column} IS NOT NULL THEN ARRAY(${items}) END`;
  }

  private loop({ macro, range, depth, body, type }: TermOf<"loop">): string {
    const list = this.operand(range);
    const item = itemName(depth);
    const result = this.operand(body).sql;
    const items = unnested(list.sql, item);
    if (macro === "all" || macro === "exists")
      return ifKnown([list], `TRUE = ${macro === "all" ? "ALL" : "ANY"}(SELECT ${result} FROM ${items})`);

    const collected = (what: string, filter = "") =>
      `COALESCE(array_agg(${what} ORDER BY ${PLACE})${filter}, '{}')::${sqlTypeOf(type)}`;
    const outcomes = {
      exists_one: () => "count(*) FILTER (WHERE result) = 1",
      filter: () => collected(item, " FILTER (WHERE result)"),
      map: () => collected("result"),
    };
    const rounds = `(SELECT ${item}, ${PLACE}, ${result} AS result FROM ${items}) AS fa_rbac_rounds`;
    return ifKnown([list], `(SELECT CASE WHEN count(result) = count(*) THEN ${outcomes[macro]()} END FROM ${rounds})`);
  }

  private call(call: TermOf<"call">): string {
    const { statement } = this;
    const { name, args, type } = call;
    const test = columnTestOf(call);
    const indexable = test && indexableTest(test, statement);
    if (indexable) return indexable;
    if (name === "ip" || name === "inCidr") throw beyondSql("read this text as an IP address");

    const translate = SQL_FUNCTIONS.get(name);
    const operand = (index: number) => this.operand(args[index]!);
    const sql = translate
      ? translate({ args, operand, statement })
      : operatorSql(
          name,
          args.map((_, index) => operand(index)),
          type,
        );
    if (sql === undefined) throw beyondSql(`work out this form of ${name}`);
    return sql;
  }
}
