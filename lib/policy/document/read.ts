import { capitalize } from "../../base/text/phrases";
import { finish } from "../../base/work";
import { LAYERS, SCOPES } from "../../rules/attributes";
import { canonicalizeInSteps } from "../canonical";
import { checkEntitiesInSteps, type Checked } from "../check";
import { labelOf } from "../labels";
import {
  copyPolicy,
  emptyPolicy,
  entitiesOf,
  findAttribute,
  findRole,
  joinKey,
  keyOf,
  KINDS,
  put,
  settingsOf,
  type Entities,
  type Kind,
  type Policy,
} from "../model";
import { Faults } from "../problems";
import { readSource, type Source, type Syntax } from "../syntax/source";
import { Field } from "./field";
import { readAttribute, readObject, readObjectType, readSettings, readUser } from "./read-declarations";
import { readConstraint, readDelegation, readMember, readRole } from "./read-roles";
import { readTest } from "./read-test";
import { DOCUMENT, keysOf } from "./schemas";

export const FORMAT = 1;

/** Reads YAML or JSON text. Throws a PolicyError that lists every problem with its line and column. */
export function parsePolicy(text: string, syntax?: Syntax): Policy {
  return readPolicy(readSource(text, syntax));
}

/** The same for a document that is already data. Its problems have paths only. */
export function policyFromData(data: unknown, base?: Policy): Policy {
  return readPolicy({ data, faults: [] }, base);
}

/** With a base, the document is merged over it: it adds and overwrites, and removes nothing. */
export function readPolicy(source: Omit<Source, "locate"> & Partial<Source>, base?: Policy): Policy {
  const faults = new Faults();
  for (const fault of source.faults) faults.add(fault);
  const reader = new DocumentReader(base);
  reader.read(new Field(source.data, faults));
  finish(checkEntitiesInSteps(reader.policy, reader.entitiesToCheck(), faults, reader.faultyAttributes));
  faults.throwIfAny(source.locate);
  return finish(canonicalizeInSteps(reader.policy));
}

class DocumentReader {
  readonly policy: Policy;
  readonly faultyAttributes = new Set<string>();
  private readonly written: Checked[] = [];

  constructor(private readonly base?: Policy) {
    this.policy = base ? copyPolicy(base) : emptyPolicy();
  }

  read(root: Field): void {
    if (root.isBlank) return root.fail(`The document is empty. The least it needs is "format: ${FORMAT}".`);
    const sections = root.fields(keysOf(DOCUMENT));
    const format = sections.require("format");
    if (format && format.value !== FORMAT) {
      const isNewer = typeof format.value === "number" && format.value > FORMAT;
      format.fail(
        isNewer
          ? `This release reads format ${FORMAT} only. Upgrade FA-RBAC.`
          : `The format must be the number ${FORMAT}.`,
      );
    }
    const { base } = this;
    const settings = sections.get("settings");
    if (settings) this.add("settings", readSettings(settings, settingsOf(this.policy)), settings);
    const scopes = sections.get("attributes")?.fields(SCOPES);
    for (const scope of SCOPES) {
      for (const [name, field] of scopes?.get(scope)?.entries() ?? []) {
        const attribute = readAttribute(field, scope, name, base && findAttribute(base, scope, name));
        if (!attribute) this.faultyAttributes.add(`${scope}.${name}`);
        this.add("attribute", attribute, field);
      }
    }
    for (const [name, field] of sections.get("objectTypes")?.entries() ?? []) {
      this.add("objectType", readObjectType(field, name, base?.objectType.get(name)), field);
    }
    for (const field of sections.get("users")?.list() ?? []) this.add("user", readUser(field, base), field);
    for (const field of sections.get("objects")?.list() ?? []) this.add("object", readObject(field, base), field);
    for (const layer of LAYERS) {
      for (const [name, field] of sections.get(`${layer}Roles`)?.entries() ?? []) {
        const { role, members } = readRole(field, layer, name, base && findRole(base, layer, name));
        this.add("role", role, field);
        for (const member of members) this.add("membership", readMember(member, layer, name), member);
      }
    }
    for (const [name, field] of sections.get("constraints")?.entries() ?? []) {
      this.add("constraint", readConstraint(field, name), field);
    }
    for (const field of sections.get("delegations")?.list() ?? []) this.add("delegation", readDelegation(field), field);
    for (const [index, field] of sections.get("tests")?.list().entries() ?? []) {
      this.add("test", readTest(field, `test ${index + 1}`), field);
    }
  }

  private add<K extends Kind>(kind: K, entity: Entities[K] | undefined, field: Field): void {
    if (!entity) return;
    const key = keyOf(kind, entity);
    const earlier = entitiesOf(this.policy, kind).get(key);
    const isRepeat =
      earlier !== undefined && key !== joinKey() && earlier !== (this.base && entitiesOf(this.base, kind).get(key));
    this.written.push({ kind, entity, place: field } as Checked);
    if (!isRepeat) put(this.policy, kind, entity);
    else if ("periods" in earlier && "periods" in entity) earlier.periods.push(...entity.periods);
    else field.fail(`${capitalize(labelOf(kind, entity))} is given twice.`);
  }

  /** A merged document can also break what it does not mention, by changing an attribute's type. */
  *entitiesToCheck(): Iterable<Checked> {
    yield* this.written;
    if (!this.base) return;
    for (const kind of KINDS) {
      for (const [key, entity] of entitiesOf(this.base, kind)) {
        if (this.policy[kind].get(key) === entity) yield { kind, entity } as Checked;
      }
    }
  }
}
