import type { PlainValue, Term, TermOf } from "./plan";

/** A test of one column against a constant. The planner puts the column first. */
export interface ColumnTest {
  column: TermOf<"attribute">;
  name: string;
  value: PlainValue;
}

export function columnTestOf(term: Term): ColumnTest | undefined {
  if (term.kind !== "call" || term.args.length !== 2) return undefined;
  const [column, constant] = term.args;
  if (column?.kind !== "attribute" || constant?.kind !== "value") return undefined;
  return { column, name: term.name, value: constant.value };
}

/** The values that `==`, `!=` or `in` compares with. */
export const comparedValues = ({ name, value }: ColumnTest): PlainValue[] | undefined =>
  name === "in" ? (value as PlainValue[]) : name === "==" || name === "!=" ? [value] : undefined;

/** An evaluation drops a timestamp's microseconds. Only these two comparisons come out the same with them. */
export const ignoresMicroseconds = ({ name }: ColumnTest) => name === ">=" || name === "<";
