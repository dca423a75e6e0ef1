import { own } from "../base/json";
import { quote } from "../base/text/phrases";
import { isList } from "../rules/types";
import { columnTestOf, comparedValues, ignoresMicroseconds, type ColumnTest } from "./column-test";
import { FilterError, inRule, requirePlan } from "./filter-error";
import { ID, type Plan, type PlainValue, type Term } from "./plan";
import { spellingsOfEach } from "./spellings";

export interface PrismaOptions {
  /** The model's field for each attribute, and for `id`. */
  fields: Readonly<Record<string, string | undefined>>;
  /** The attributes whose fields cannot be null. Prisma refuses to compare such a field with null. */
  required?: readonly string[];
  /** A promise that all text is stored in NFC, and every IP address in its canonical form. */
  normalized?: boolean;
}

/** Loose enough to be given to any model's `where`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type PrismaWhere = Record<string, any>;

/** Prisma passes over an empty AND, OR or NOT, so what is settled stays a boolean until the end. */
type Part = PrismaWhere | boolean;

const ORDERINGS: Record<string, string> = { "<": "lt", "<=": "lte", ">": "gt", ">=": "gte" };
const SEARCHES = ["startsWith", "endsWith", "contains"];

const beyondPrisma = (what: string) => new FilterError(`Prisma cannot ${what}. Try toSql.`);

/** A plan as the `where` of a Prisma query on PostgreSQL. Throws a FilterError where that cannot be exact. */
export function toPrisma(plan: Plan, options: PrismaOptions): PrismaWhere {
  requirePlan(plan);
  const where = plan.kind === "some" ? new PrismaWriter(options).partOf(plan.condition) : plan.kind === "all";
  if (where !== false) return where === true ? {} : where;
  // An empty OR matches nothing at the top of a query, but is passed over inside an AND.
  return { AND: [{ [own(options?.fields, ID) ?? ID]: { in: [] } }] };
}

class PrismaWriter {
  constructor(private readonly options: PrismaOptions) {}

  partOf(term: Term): Part {
    switch (term.kind) {
      case "role":
        return inRule(term, () => this.partOf(term.operand));
      case "and":
      case "or": {
        const decisive = term.kind === "or";
        const parts = term.operands.map((operand) => this.partOf(operand)).filter((part) => part !== !decisive);
        if (parts.includes(decisive)) return decisive;
        return parts.length > 1 ? { [term.kind.toUpperCase()]: parts } : (parts[0] ?? !decisive);
      }
      case "not":
        return this.negationOf(term.operand);
      case "attribute":
        return { [this.fieldOf(term.name)]: true };
      case "has":
        return negate(this.isNull(term.name));
    }
    const test = columnTestOf(term);
    if (!test) throw beyondPrisma("do more than compare a field with constants");
    if (test.name === "!=") return { NOT: this.testOf({ ...test, name: "==" }) };
    return this.testOf(test);
  }

  private negationOf(term: Term): Part {
    if (term.kind === "attribute") return { [this.fieldOf(term.name)]: false };
    if (term.kind === "has") return this.isNull(term.name);
    const decomposed = this.decomposedSearchOf(term);
    const negation = negate(this.partOf(term));
    return decomposed ? { AND: [negation, { NOT: decomposed }] } : negation;
  }

  /** What a rule keeps out must stay out in NFD, as some systems write file names. */
  private decomposedSearchOf(term: Term): PrismaWhere | undefined {
    const test = columnTestOf(term);
    if (this.options.normalized || !test || !SEARCHES.includes(test.name)) return undefined;
    const value = (test.value as string).normalize("NFD");
    return value === test.value ? undefined : this.testOf({ ...test, value });
  }

  private isNull(attribute: string): Part {
    const field = this.fieldOf(attribute);
    return this.options.required?.includes(attribute) ? false : { [field]: { equals: null } };
  }

  private fieldOf(attribute: string): string {
    const field = own(this.options?.fields, attribute);
    if (typeof field === "string" && field !== "") return field;
    throw new FilterError(`The attribute ${quote(attribute)} has no field. Add it to fields.`);
  }

  private testOf(test: ColumnTest): PrismaWhere {
    return { [this.fieldOf(test.column.name)]: this.filterOf(test) };
  }

  private filterOf(test: ColumnTest): PlainValue | object {
    const { column, name, value } = test;
    const { type } = column;
    if (isList(type)) return this.listFilterOf(test);
    if (type === "ip" && !this.options.normalized)
      throw beyondPrisma("read an IP address, unless normalized: true promises that each is stored canonically");
    const isText = type === "string" || type === "ip";
    const ordering = own(ORDERINGS, name);
    if (ordering && isText) throw beyondPrisma("order text by code point, as rules do");
    if (type === "timestamp" && ignoresMicroseconds(test)) return { [ordering!]: new Date(value as string) };
    if (isText && SEARCHES.includes(name)) return { [name]: escapeWildcards(value as string) };
    if (ordering && typeof value === "number") return { [ordering]: value };

    const compared = type === "timestamp" ? undefined : comparedValues(test);
    if (!compared) throw beyondPrisma(`translate ${name}`);
    const values = isText ? this.spellings(compared as string[]) : compared;
    return values.length === 1 ? values[0]! : { in: values };
  }

  private listFilterOf({ name, value }: ColumnTest): object {
    const items = value as string[];
    if (name === "sets.intersects") return { hasSome: this.spellings(items) };
    if (name === "==" && items.length === 0) return { isEmpty: true };
    if (name === "==" && this.spellings(items).length === items.length) return { equals: items };
    throw beyondPrisma(`translate ${name} on this list`);
  }

  /** Prisma cannot normalize. Where the spellings are too many, the two that programs write must do. */
  private spellings(texts: string[]): string[] {
    if (this.options.normalized) return texts;
    return spellingsOfEach(texts) ?? [...new Set(texts.flatMap((text) => [text, text.normalize("NFD")]))];
  }
}

const negate = (part: Part): Part => (typeof part === "boolean" ? !part : { NOT: part });

/** Prisma puts the text into a LIKE pattern as it is. */
const escapeWildcards = (text: string) => text.replace(/[\\%_]/g, "\\$&");
