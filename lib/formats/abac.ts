import { quote } from "../base/text/phrases";
import { sortedUnique } from "../base/text/unicode";
import { policyFromData } from "../policy/document/read";
import type { Policy } from "../policy/model";
import { PolicyError, type Problem } from "../policy/problems";
import { TAKEN_NAMES } from "../rules/attributes";
import { parseAbac, type AbacEntity, type AbacRule, type Relation, type Test } from "./abac-syntax";

type Side = "user" | "object";

/** The object type of a resource that has no `type` attribute. */
const UNTYPED = "resource";

/** An ABAC Lab policy: each rule's user tests become a static role, and the rest an object role paired with it. */
export function policyFromAbac(text: string): Policy {
  const { users, objects, rules } = parseAbac(text);
  const problems: Problem[] = [];
  const sides = { user: new Attributes("user", users, problems), object: new Attributes("object", objects, problems) };
  if (problems.length > 0) throw new PolicyError("invalid", problems);

  const typeOf = ({ attributes }: AbacEntity) => String(attributes.get("type") ?? UNTYPED);
  const types = sortedUnique([...objects.map(typeOf), ...rules.flatMap((rule) => typesNamed(rule) ?? [])]);
  const operations = sortedUnique(rules.flatMap((rule) => rule.operations));
  const roles = rules.map((rule, index) => {
    const name = `rule-${String(index + 1).padStart(String(rules.length).length, "0")}`;
    const permissions = Object.fromEntries((typesNamed(rule) ?? types).map((type) => [type, rule.operations]));
    const userRule = allOf(rule.userTests.map((test) => sides.user.test(test)));
    const objectRule = allOf([
      ...rule.objectTests.filter((test) => !isTypeTest(test)).map((test) => sides.object.test(test)),
      ...rule.relations.map((relation) => relate(relation, sides)),
    ]);
    return {
      name,
      static: { description: rule.source, permissions, rule: userRule, everyone: userRule === undefined },
      object: { permissions, staticRoles: [name], rule: objectRule },
    };
  });

  return policyFromData({
    format: 1,
    attributes: { user: sides.user.declarations(), object: sides.object.declarations() },
    objectTypes: Object.fromEntries(types.map((type) => [type, { operations }])),
    users: users.map((user) => ({ id: user.id, attributes: sides.user.valuesOf(user) })),
    objects: objects.map((object) => ({
      type: typeOf(object),
      id: object.id,
      attributes: sides.object.valuesOf(object),
    })),
    staticRoles: Object.fromEntries(roles.map((role) => [role.name, role.static])),
    objectRoles: Object.fromEntries(roles.map((role) => [role.name, role.object])),
  });
}

const allOf = (terms: string[]) => (terms.length === 0 ? undefined : terms.join(" && "));
const isTypeTest = ({ attribute, operator }: Test) => attribute === "type" && operator === "[";

function typesNamed({ objectTests }: AbacRule): string[] | undefined {
  const lists = objectTests.filter(isTypeTest).map(({ values }) => values);
  return lists[0]?.filter((type) => lists.every((list) => list.includes(type)));
}

/** A test of an attribute that nobody has, or of a set where one value is needed, fails. */
const NEVER = "false";

function relate({ user, operator, object }: Relation, sides: Record<Side, Attributes>): string {
  const left = sides.user.read(user, operator === "]" || operator === ">");
  const right = sides.object.read(object, operator === "[" || operator === ">");
  const sets = [sides.user.read(user, true), sides.object.read(object, true)];
  if (operator === "=" && sets[0] && sets[1]) {
    return `${sets[0]}.all(item, item in ${sets[1]}) && ${sets[1]}.all(item, item in ${sets[0]})`;
  }
  if (!left || !right) return NEVER;
  if (operator === "=") return `${left} == ${right}`;
  if (operator === "[") return `${left} in ${right}`;
  // Without has(), an empty set on the right would pass a user who lacks the attribute.
  return operator === "]" ? `${right} in ${left}` : `has(${left}) && ${right}.all(item, item in ${left})`;
}

class Attributes {
  private readonly declared = new Map<string, { name: string; isSet: boolean }>();
  private readonly builtIn: Map<string, string>;

  constructor(
    private readonly side: Side,
    entities: AbacEntity[],
    problems: Problem[],
  ) {
    this.builtIn = new Map(
      side === "user"
        ? [["uid", "user.id"]]
        : [
            ["rid", "object.id"],
            ["type", "object.type"],
          ],
    );
    const seen = new Set<string>();
    for (const { id, attributes, line } of entities) {
      const fail = (message: string) => problems.push({ path: "", line, column: 1, message });
      if (seen.has(id)) fail(`${quote(id)} is given twice.`);
      seen.add(id);
      for (const [original, value] of attributes) {
        const isSet = Array.isArray(value);
        if (this.builtIn.has(original)) {
          if (isSet || (original !== "type" && value !== id))
            fail(`${original} must be one value${original === "type" ? "" : ", the id"}.`);
          continue;
        }
        if (!this.declared.has(original)) this.declared.set(original, { name: this.usableName(original), isSet });
        if (this.declared.get(original)!.isSet !== isSet)
          fail(`${quote(original)} is a set in one place and a single value in another.`);
      }
    }
  }

  private usableName(original: string): string {
    let name = original.replace(/\W/g, "_").replace(/^\d/, "_$&");
    const taken = [
      ...TAKEN_NAMES[this.side],
      "in",
      "true",
      "false",
      "null",
      ...[...this.declared.values()].map((other) => other.name),
    ];
    while (taken.includes(name)) name += "_";
    return name;
  }

  declarations() {
    return Object.fromEntries([...this.declared.values()].map(({ name, isSet }) => [name, isSet ? "list" : "string"]));
  }

  valuesOf({ attributes }: AbacEntity) {
    const stored = [...attributes].filter(([original]) => this.declared.has(original));
    return Object.fromEntries(stored.map(([original, value]) => [this.declared.get(original)!.name, value]));
  }

  /** CEL that reads the attribute, if it exists and has this shape. */
  read(original: string, asSet: boolean): string | undefined {
    if (this.builtIn.has(original)) return asSet ? undefined : this.builtIn.get(original);
    const attribute = this.declared.get(original);
    return attribute?.isSet === asSet ? `${this.side}.${attribute.name}` : undefined;
  }

  test({ attribute, operator, values }: Test): string {
    const read = this.read(attribute, operator === "]");
    const literals = values.map((value) => JSON.stringify(value));
    if (!read) return NEVER;
    if (operator === "]") return allOf(literals.map((literal) => `${literal} in ${read}`)) ?? `has(${read})`;
    return literals.length === 1 ? `${read} == ${literals[0]}` : `${read} in [${literals.join(", ")}]`;
  }
}
