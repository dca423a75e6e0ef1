import { getOrCreate } from "../base/collections";
import { quote } from "../base/text/phrases";
import { forEachInSteps, type Work } from "../base/work";
import {
  acceptValue,
  explainRefusedValue,
  LAYERS,
  vocabularyOf,
  type Layer,
  type Vocabulary,
} from "../rules/attributes";
import { checkRule } from "../rules/check";
import { findCycles, printCycle } from "./cycles";
import { FAULTY_NAME } from "./document/field";
import { labelOf } from "./labels";
import {
  ALL_OPERATIONS,
  findRole,
  NARROWING_LAYERS,
  rolesOf,
  type AttributeValues,
  type Delegation,
  type Entities,
  type Kind,
  type ObjectType,
  type PolicyView,
  type Role,
} from "./model";
import type { Fault, Faults, Path } from "./problems";
import { hasStages, isOwner, ownerCannotBorrow } from "./requestable";

/** An entity to check. Without a place, messages name the entity instead. */
export type Checked = { [K in Kind]: { kind: K; entity: Entities[K]; place?: { path: Path } } }[Kind];

const MOST_CYCLES = 20;

/** Checks all that these entities refer to: names, attribute values, rules and hierarchies. */
export function* checkEntitiesInSteps(
  policy: PolicyView,
  entities: Iterable<Checked>,
  faults: Faults,
  faultyAttributes: ReadonlySet<string> = new Set(),
): Work<void> {
  const checker = new ReferenceChecker(policy, faults, faultyAttributes);
  const roles = {
    static: new Map<string, Checked>(),
    dynamic: new Map<string, Checked>(),
    object: new Map<string, Checked>(),
  };
  yield* forEachInSteps(entities, (checked) => {
    checker.check(checked);
    if (checked.kind === "role") roles[checked.entity.layer].set(checked.entity.name, checked);
  });
  for (const layer of LAYERS) {
    let reported = 0;
    for (const found of findCycles(roles[layer].keys(), (name) => findRole(policy, layer, name)?.inherits ?? [])) {
      // It is told from a role that has a place, such as the one being edited.
      const start = Math.max(
        0,
        found.findIndex((name) => roles[layer].get(name)?.place),
      );
      const cycle = [...found.slice(start, -1), ...found.slice(0, start + 1)];
      const senior = findRole(policy, layer, cycle[0]!)!;
      checker.current = roles[layer].get(senior.name) ?? { kind: "role", entity: senior };
      checker.report(
        ["inherits", senior.inherits.indexOf(cycle[1]!)],
        `Roles cannot inherit in a cycle: ${printCycle(cycle)}.`,
        { cycle },
      );
      if (++reported === MOST_CYCLES) break;
    }
  }
}

class ReferenceChecker {
  current!: Checked;
  private readonly vocabulary: Vocabulary;
  private readonly operations = new Map<ObjectType, Set<string>>();

  constructor(
    private readonly policy: PolicyView,
    private readonly faults: Faults,
    private readonly faultyAttributes: ReadonlySet<string>,
  ) {
    this.vocabulary = vocabularyOf(policy.attribute.values());
  }

  report(path: Path, message: string, details?: Partial<Fault>): void {
    const { kind, entity, place } = this.current;
    if (place) this.faults.add({ path: [...place.path, ...path], message, ...details });
    else this.faults.add({ path: [], message: `In ${labelOf(kind, entity)}: ${message}` });
  }

  check(checked: Checked): void {
    this.current = checked;
    const { kind, entity } = checked;
    switch (kind) {
      case "objectType":
        for (const layer of NARROWING_LAYERS) this.checkOperations(["guarded", layer], entity, entity.guarded[layer]);
        return;
      case "user":
        return this.checkValues("user", entity.attributes);
      case "object":
        this.findType(["type"], entity.type);
        return this.checkValues("object", entity.attributes);
      case "role":
        return this.checkRole(entity);
      case "membership":
        this.findRole([], entity.layer, entity.role);
        return this.findUser([], entity.user);
      case "constraint":
        entity.roles.forEach((name, index) => this.findRole(["roles", index], "static", name));
        if (entity.under !== undefined) this.findRole(["under"], "dynamic", entity.under);
        return;
      case "delegation":
        return this.checkDelegation(entity);
    }
  }

  private checkDelegation({ role: name, by, to }: Delegation): void {
    const role = this.findRole(["role"], "static", name);
    if (role?.delegable === false)
      this.report(["role"], `${quote(name)} cannot be delegated, because it is not marked delegable.`);
    if (role && isOwner(role, to)) this.report(["to"], ownerCannotBorrow(to, name));
    this.findUser(["by"], by);
    this.findUser(["to"], to);
  }

  private checkWaysToGet(role: Role): void {
    const { owners, requestable } = role;
    owners?.forEach((id, index) => this.findUser(["owners", index], id));
    requestable?.by?.forEach((name, index) => this.findRole(["requestable", "by", index], "static", name));
    requestable?.approvals.forEach((stage, index) => {
      if (typeof stage !== "string") this.findRole(["requestable", "approvals", index, "role"], "static", stage.role);
    });
    if (role.delegable && hasStages(role))
      this.report(["delegable"], "A role with approval stages cannot be delegable: lending it would get round them.");
  }

  private checkRole(role: Role): void {
    this.checkWaysToGet(role);
    for (const [name, operations] of Object.entries(role.permissions)) {
      const type = this.findType(["permissions", name], name, { atKey: true });
      if (type) this.checkOperations(["permissions", name], type, operations);
    }
    role.inherits.forEach((name, index) => this.findRole(["inherits", index], role.layer, name));
    role.staticRoles.forEach((name, index) => this.findRole(["staticRoles", index], "static", name));
    const { rule } = role;
    if (rule === undefined) return;
    for (const { message, start, end } of checkRule(rule, role.layer, this.vocabulary).problems ?? []) {
      const isAboutFaulty = [...this.faultyAttributes].some((name) => rule.slice(0, end).endsWith(name));
      if (!isAboutFaulty) this.report(["rule"], message, { within: { text: rule, offset: start } });
    }
  }

  private checkOperations(path: Path, type: ObjectType, operations: string[]): void {
    const declared = getOrCreate(
      this.operations,
      type,
      () => new Set([...type.operations, ALL_OPERATIONS, FAULTY_NAME]),
    );
    operations.forEach((name, index) => {
      if (declared.has(name)) return;
      const hint = this.faults.suggest(name, () => type.operations);
      this.report([...path, index], `${quote(type.name)} has no operation ${quote(name)}.${hint}`);
    });
  }

  private checkValues(scope: "user" | "object", values: AttributeValues): void {
    for (const [name, value] of Object.entries(values)) {
      const attribute = this.vocabulary[scope].get(name);
      if (attribute && acceptValue(attribute, value) === undefined) {
        const needsQuotes = attribute.type === "string" && (typeof value === "number" || typeof value === "boolean");
        const closed =
          typeof value === "string" ? this.faults.suggest(value, () => attribute.values?.map(String) ?? []) : "";
        this.report(
          ["attributes", name],
          explainRefusedValue(attribute, value) + (needsQuotes ? " Put it in quotes." : closed),
        );
      } else if (!attribute && !this.faultyAttributes.has(`${scope}.${name}`)) {
        this.reportUnknown(["attributes", name], `${scope} attribute`, name, () => this.vocabulary[scope].keys(), {
          atKey: true,
        });
      }
    }
  }

  private reportUnknown(
    path: Path,
    noun: string,
    name: string,
    names: () => Iterable<string>,
    details?: Partial<Fault>,
  ) {
    this.report(path, `There is no ${noun} ${quote(name)}.${this.faults.suggest(name, names)}`, details);
  }

  private findType(path: Path, name: string, details?: Partial<Fault>): ObjectType | undefined {
    const type = this.policy.objectType.get(name);
    if (!type) this.reportUnknown(path, "object type", name, () => this.policy.objectType.keys(), details);
    return type;
  }

  private findUser(path: Path, id: string): void {
    if (id !== FAULTY_NAME && !this.policy.user.has(id))
      this.reportUnknown(path, "user", id, () => this.policy.user.keys());
  }

  private findRole(path: Path, layer: Layer, name: string): Role | undefined {
    const role = findRole(this.policy, layer, name);
    if (role || name === FAULTY_NAME) return role;
    const otherLayer = LAYERS.find((other) => findRole(this.policy, other, name));
    if (otherLayer) this.report(path, `There is no ${layer} role ${quote(name)}, only one in the ${otherLayer} layer.`);
    else this.reportUnknown(path, `${layer} role`, name, () => rolesOf(this.policy, layer).map((other) => other.name));
    return undefined;
  }
}
