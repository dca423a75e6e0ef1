import { addTo } from "../../base/collections";
import { own } from "../../base/json";
import { compareText } from "../../base/text/unicode";
import type { User } from "../../policy/model";
import type { Attribute } from "../../rules/attributes";

type Scalar = string | number | boolean;

/** One test of one attribute, of which a rule joins a few. */
export interface Term {
  cel: string;
  /** Its part of a role's name. */
  label: string;
  users: number[];
  /** How hard it is to read. */
  weight: number;
}

/** A term is worth trying if it is true of this much of a group. */
export const LEAST_SHARE = 0.75;
const MOST_ALTERNATIVES = 3;

/** The users by their values of one attribute. */
export class AttributeIndex {
  private readonly byValue = new Map<Scalar, number[]>();
  private readonly valuesOf: Scalar[][];

  constructor(
    private readonly attribute: Attribute,
    users: readonly User[],
  ) {
    this.valuesOf = users.map(({ attributes }) => [...new Set([own(attributes, attribute.name) ?? []].flat())]);
    this.valuesOf.forEach((values, user) => values.forEach((value) => addTo(this.byValue, value, user)));
  }

  /** A rule over an email address or a staff number would only be the list of members again. */
  get identifiesUsers(): boolean {
    const given = this.valuesOf.flat().length;
    return !this.attribute.values && given > 2 && this.byValue.size > given * 0.9;
  }

  /** The tests that most of this group pass. */
  termsFor(group: readonly number[]): Term[] {
    const counts = new Map<Scalar, number>();
    for (const user of group) for (const value of this.valuesOf[user]!) counts.set(value, (counts.get(value) ?? 0) + 1);
    const ranked = [...counts.keys()].sort((left, right) => counts.get(right)! - counts.get(left)!);
    const isMost = (values: Scalar[]) =>
      values.reduce<number>((sum, value) => sum + counts.get(value)!, 0) >= group.length * LEAST_SHARE;
    const singles = ranked.filter((value) => isMost([value])).map((value) => this.isOneOf([value]));
    if (this.attribute.type === "list" || this.attribute.type === "boolean") return singles;

    // A value that only one of the group has would be there to fit that one user.
    const alternatives = ranked
      .filter((value) => counts.get(value)! > 1)
      .slice(0, MOST_ALTERNATIVES)
      .map((_, last) => ranked.slice(0, last + 1))
      .filter((values) => values.length > 1 && isMost(values));
    const mayBeRange = group.length > 2 && ranked.length > 1 && typeof ranked[0] === "number";
    const ranges = mayBeRange ? this.rangesOver(ranked as number[]) : [];
    return [...singles, ...ranges, ...alternatives.map((values) => this.isOneOf(values))];
  }

  private isOneOf(values: Scalar[]): Term {
    const { name, type } = this.attribute;
    const ordered = values.toSorted((left, right) => compareText(String(left), String(right)));
    const literals = ordered.map((value) => JSON.stringify(value)).join(", ");
    const cel =
      type === "list"
        ? `${literals} in user.${name}`
        : values.length > 1
          ? `user.${name} in [${literals}]`
          : `user.${name} == ${literals}`;
    const words = ordered.join("-or-");
    const label =
      type === "boolean"
        ? `${values[0] ? "" : "not-"}${name}`
        : /\p{L}/u.test(values.join(""))
          ? words
          : `${name}-${words}`;
    return { cel, label, users: this.usersWith(values), weight: values.length * 2 };
  }

  /** Only ranges that are open at one end, since a narrow band can be drawn round anybody. */
  private rangesOver(values: number[]): Term[] {
    const { name } = this.attribute;
    const all = ([...this.byValue.keys()] as number[]).sort((left, right) => left - right);
    const inGroup = new Set(values);
    const first = all.findIndex((value) => inGroup.has(value));
    const last = all.findLastIndex((value) => inGroup.has(value));
    if ((first === 0) === (last === all.length - 1)) return [];
    const [operator, limit, words] = first > 0 ? [">=", all[first], "from"] : ["<=", all[last], "up-to"];
    const users = this.usersWith(all.slice(first, last + 1));
    return [{ cel: `user.${name} ${operator} ${limit}`, label: `${name}-${words}-${limit}`, users, weight: 3 }];
  }

  private usersWith(values: Scalar[]): number[] {
    return values.flatMap((value) => this.byValue.get(value)!);
  }
}
