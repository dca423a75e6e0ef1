import { capitalize } from "../../base/text/phrases";
import { finish } from "../../base/work";
import { LAYERS, SCOPES } from "../../rules/attributes";
import { canonicalizeInSteps } from "../canonical";
import { checkEntitiesInSteps, type Checked } from "../check";
import { labelOf } from "../labels";
import {
  blankRole,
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
  type PolicyTest,
  type Role,
} from "../model";
import { Faults } from "../problems";
import { readSource, type Source, type Syntax } from "../syntax/source";
import { Field } from "./field";
import { MergeNotices } from "./merge-notices";
import { isUndated, mergePeriods, periodsInWords } from "./merge-periods";
import { settleType } from "./merge-types";
import { readAttribute, readObject, readObjectType, readSettings, readUser } from "./read-declarations";
import { readConstraint, readDelegation, readMember, readRole } from "./read-roles";
import { defaultTestName, newTestsAmong, readTest } from "./read-test";
import { DOCUMENT, keysOf } from "./schemas";

export const FORMAT = 1;

/** No test can have this name. */
const UNNAMED = "";

/** Where it was never text, its problems have no line and column. */
export type Data = Omit<Source, "locate"> & Partial<Source>;

/** Reads YAML or JSON text. Throws a PolicyError that lists every problem with its line and column. */
export function parsePolicy(text: string, syntax?: Syntax): Policy {
  return readPolicy(readSource(text, syntax));
}

/** The same for a document that is already data. Its problems have paths only. */
export function policyFromData(data: unknown, base?: Policy, notices?: MergeNotices): Policy {
  return readPolicy({ data, faults: [] }, base, notices);
}

/** With a base, the document is merged over it: what it leaves out stays as it is there. */
export function readPolicy(source: Data, base?: Policy, notices = new MergeNotices()): Policy {
  return readWith(new DocumentReader(base, notices), source);
}

/** Passes over the document's people. The directory's roles are there, whether or not it has them. */
export function readModel(source: Data, groupRoles: readonly string[]): { model: Policy; hasPeople: boolean } {
  const reader = new DocumentReader(undefined, new MergeNotices(), groupRoles);
  return { model: readWith(reader, source), hasPeople: reader.hasPassedOverPeople };
}

function readWith(reader: DocumentReader, source: Data): Policy {
  const faults = new Faults();
  faults.gather(() => {
    for (const fault of source.faults) faults.add(fault);
    reader.read(new Field(source.data, faults));
    finish(checkEntitiesInSteps(reader.policy, reader.entitiesToCheck(), faults, reader.faultyAttributes));
  });
  faults.throwIfAny(source.locate);
  return finish(canonicalizeInSteps(reader.policy));
}

class DocumentReader {
  readonly policy: Policy;
  readonly faultyAttributes = new Set<string>();
  hasPassedOverPeople = false;
  private readonly written: (Checked & { place: Field })[] = [];

  constructor(
    private readonly base: Policy | undefined,
    private readonly notices: MergeNotices,
    /** Given where only the model is read. */
    private readonly groupRoles?: readonly string[],
  ) {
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
    const { base, notices } = this;
    const settings = sections.get("settings");
    if (settings) this.add("settings", readSettings(settings, settingsOf(this.policy)), settings);
    const scopes = sections.get("attributes")?.fields(SCOPES);
    for (const scope of SCOPES) {
      const holders = scope === "user" || scope === "object" ? sections.get(`${scope}s`) : undefined;
      for (const [name, field] of scopes?.get(scope)?.entries() ?? []) {
        const stored = base && findAttribute(base, scope, name);
        const stated = readAttribute(field, scope, name, stored);
        const attribute = stated && stored ? settleType(stated, stored, { field, holders }, notices) : stated;
        if (!attribute) this.faultyAttributes.add(`${scope}.${name}`);
        this.add("attribute", attribute, field);
      }
    }
    for (const [name, field] of sections.get("objectTypes")?.entries() ?? []) {
      this.add("objectType", readObjectType(field, name, base?.objectType.get(name)), field);
    }
    for (const field of this.people(sections.get("users")?.items())) this.add("user", readUser(field, base), field);
    for (const field of this.people(sections.get("objects")?.items()))
      this.add("object", readObject(field, base), field);
    for (const layer of LAYERS) {
      for (const [name, field] of sections.get(`${layer}Roles`)?.entries() ?? []) {
        const { role, members } = readRole(field, layer, name, base && findRole(base, layer, name), notices);
        this.add("role", this.withoutOwnersIfModel(role), field);
        for (const member of this.people(members)) this.add("membership", readMember(member, layer, name), member);
      }
    }
    for (const name of this.groupRoles ?? [])
      if (!findRole(this.policy, "static", name)) put(this.policy, "role", blankRole("static", name));
    for (const [name, field] of sections.get("constraints")?.entries() ?? []) {
      this.add("constraint", readConstraint(field, name, base?.constraint.get(name), notices), field);
    }
    for (const field of this.people(sections.get("delegations")?.items()))
      this.add("delegation", readDelegation(field, base), field);
    if (base) this.keepStoredPeriods(base);
    this.readTests(sections.get("tests")?.list() ?? []);
  }

  private people(fields: Iterable<Field> = []): Iterable<Field> {
    if (!this.groupRoles) return fields;
    const [first] = fields;
    this.hasPassedOverPeople ||= first !== undefined;
    return [];
  }

  private withoutOwnersIfModel(role: Role): Role {
    if (!this.groupRoles || !role.owners) return role;
    this.hasPassedOverPeople = true;
    return { ...role, owners: undefined };
  }

  private readTests(fields: Field[]): void {
    const { base, policy } = this;
    const unnamed: PolicyTest[] = [];
    for (const [index, field] of fields.entries()) {
      // A place in a merged document says nothing of which stored test is meant.
      const test = readTest(field, base ? UNNAMED : defaultTestName(index), base);
      if (test?.name === UNNAMED) unnamed.push(test);
      else this.add("test", test, field);
    }
    if (unnamed.length > 0) for (const test of newTestsAmong(unnamed, policy)) put(policy, "test", test);
  }

  /** Comes once all are read, since the periods that one member is given add up. */
  private keepStoredPeriods(base: Policy): void {
    for (const { kind, entity, place } of this.written) {
      if (kind !== "membership" && kind !== "delegation") continue;
      const key = keyOf(kind, entity);
      const stored = base[kind].get(key);
      if (!stored || this.policy[kind].get(key) !== entity) continue;
      const { periods, keepsDates } = mergePeriods(stored.periods, entity.periods);
      const keepsAll = entity.periods.some(isUndated) && !periods.some(isUndated);
      const describe = () => `${labelOf(kind, entity)} (${periodsInWords(periods)})`;
      if (keepsAll || keepsDates) this.notices.add(keepsDates ? "ends" : "periods", describe);
      if (kind === "delegation" && periods.some(({ until }) => until === undefined))
        place.fail('"until" is missing, and this overlaps no stored period that could give it.');
      entity.periods = periods;
    }
  }

  private add<K extends Kind>(kind: K, entity: Entities[K] | undefined, field: Field): void {
    if (!entity) return;
    const key = keyOf(kind, entity);
    const earlier = entitiesOf(this.policy, kind).get(key);
    const isRepeat =
      earlier !== undefined && key !== joinKey() && earlier !== (this.base && entitiesOf(this.base, kind).get(key));
    this.written.push({ kind, entity, place: field } as Checked & { place: Field });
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
