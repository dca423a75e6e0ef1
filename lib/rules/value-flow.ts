import { addTo, getOrCreate, reach } from "../base/collections";
import {
  childrenOf,
  COMPARISONS,
  constantOf,
  type Builtin,
  type Call,
  type Expression,
  type Type,
  type Value,
} from "./expression";

/** An attribute or a built-in, a literal, or a part of a rule that does more with text than compare it whole. */
export type FlowNode<Owner> =
  | { kind: "place"; name: string }
  | { kind: "literal"; owner: Owner; literal: Expression; text: string }
  | { kind: "opaque"; owner: Owner; tellsApart(one: string, other: string): boolean }
  | { kind: "comparison" };

function holdsText(type: Type): boolean {
  if (typeof type === "string") return type === "string";
  return "list" in type ? holdsText(type.list) : holdsText(type.key) || holdsText(type.value);
}

function includesText(value: Value, texts: string[]): boolean {
  if (typeof value !== "object") return texts.includes(value as string);
  const parts: Value[] = Array.isArray(value) ? value : [...(value as ReadonlyMap<Value, Value>)].flat();
  return parts.some((part) => includesText(part, texts));
}

/** Only a call on one text and constants can be tried out. Any other may give anything. */
function resultsDiffer({ args, run }: Call, one: string, other: string): boolean {
  const open = args.filter((arg) => constantOf(arg) === undefined);
  if (open.length !== 1 || open[0]?.type !== "string") return true;
  const resultFor = (text: string) => run(...(args.map((arg) => constantOf(arg) ?? text) as never[]));
  return resultFor(one) !== resultFor(other);
}

/**
 * Which texts some rules compare with each other, directly or by way of others. If `object.owner` is compared with
 * both `user.id` and `user.manager`, all three hold ids, and renaming a user must reach them all.
 * A list or a map stands for all that is in it.
 */
export class ValueFlow<Owner> {
  private readonly places = new Map<string, FlowNode<Owner>>();
  private readonly neighbours = new Map<FlowNode<Owner>, FlowNode<Owner>[]>();

  /** A built-in may mean different things in different rules, so the caller names its places for this one. */
  add(rule: Expression, owner: Owner, placesOf: (builtin: Builtin) => string[]): void {
    this.sourcesOf(rule, { owner, placesOf, variables: [] });
  }

  /** All that is compared with a place, itself included. */
  groupOf(place: string): Set<FlowNode<Owner>> {
    return reach([this.place(place)], (node) => this.neighbours.get(node) ?? []);
  }

  private place(name: string): FlowNode<Owner> {
    return getOrCreate(this.places, name, () => ({ kind: "place", name }));
  }

  private link(nodes: FlowNode<Owner>[], hub: FlowNode<Owner> = { kind: "comparison" }): void {
    for (const node of nodes) {
      addTo(this.neighbours, node, hub);
      addTo(this.neighbours, hub, node);
    }
  }

  /** Where the text in an expression's value can come from. Links what it compares on the way. */
  private sourcesOf(part: Expression, rule: RuleInFlow<Owner>): FlowNode<Owner>[] {
    const sources = this.passedOn(part, rule);
    return holdsText(part.type) ? sources : [];
  }

  private passedOn(part: Expression, rule: RuleInFlow<Owner>): FlowNode<Owner>[] {
    switch (part.kind) {
      case "literal":
        return [{ kind: "literal", owner: rule.owner, literal: part, text: String(part.value) }];
      case "attribute":
        return [this.place(`${part.scope}.${part.name}`)];
      case "builtin":
        return rule.placesOf(part.name).map((name) => this.place(name));
      case "variable":
        return rule.variables[part.depth] ?? [];
      case "loop": {
        const items = this.sourcesOf(part.range, rule);
        const results = this.sourcesOf(part.body, {
          ...rule,
          variables: [...rule.variables.slice(0, part.depth), items],
        });
        return part.macro === "map" ? results : items;
      }
      case "call":
        return this.passedOnByCall(part, rule);
      default:
        return childrenOf(part).flatMap((child) => this.sourcesOf(child, rule));
    }
  }

  private passedOnByCall(call: Call, rule: RuleInFlow<Owner>): FlowNode<Owner>[] {
    const { name, args, constant } = call;
    const { owner } = rule;
    const byArgument = args.map((arg) => this.sourcesOf(arg, rule));
    const sources = byArgument.flat();
    const takesText = args.some(({ type }) => type === "string");
    if (COMPARISONS.includes(name) || (name === "[]" && takesText)) this.link(sources);
    if (COMPARISONS.includes(name) || name === "has" || (name === "size" && !takesText)) return [];
    if (name === "[]") return byArgument[0] ?? [];
    if (name === "list" || name === "map" || (name === "+" && !takesText)) return sources;
    if (constant !== undefined)
      return [{ kind: "opaque", owner, tellsApart: (one, other) => includesText(constant, [one, other]) }];
    // Each argument on its own, since looking at two texts does not make them hold the same kind of name.
    for (const ofArgument of byArgument)
      this.link(ofArgument, { kind: "opaque", owner, tellsApart: (one, other) => resultsDiffer(call, one, other) });
    return [{ kind: "opaque", owner, tellsApart: () => true }];
  }
}

interface RuleInFlow<Owner> {
  owner: Owner;
  placesOf(builtin: Builtin): string[];
  /** By depth, what each loop's variable ranges over. */
  variables: FlowNode<Owner>[][];
}
