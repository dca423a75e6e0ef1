import { sameData } from "../text/json";
import { canonicalEntity } from "./canonical";
import { applyChanges, changeOf, keyOfChange, type Change } from "./changes";
import { checkEntities, type Checked } from "./check";
import { typesWithNewGuards } from "./guards";
import { entitiesOf, joinKey, keyOf, KINDS, put, type Entities, type Kind, type Policy } from "./model";
import { Faults } from "./problems";

/** The kinds that can refer to each kind. */
const DEPENDENTS: Partial<Record<Kind, Kind[]>> = {
  attribute: ["user", "object", "role"],
  objectType: ["object", "role"],
  user: ["membership", "delegation"],
  role: ["role", "membership", "constraint", "delegation"],
};

function mayBreakDependents({ kind, before, after }: Change): boolean {
  if (!before || !after) return before !== null;
  if (kind === "objectType") return !before.operations.every(Set.prototype.has, new Set(after.operations));
  return kind === "attribute" || (kind === "role" && before.delegable && !after.delegable);
}

/**
 * Turns proposed changes into the ones to commit: checked against this policy, in canonical form,
 * one for each entity, without those that change nothing, and with the guards that they imply.
 * Throws a PolicyError, with any faults found earlier. Those in the entity that `subject` points at get paths from its top.
 *
 * The changes are tried on the policy itself and taken back before this returns,
 * since copying it would make a small change cost as much as the whole policy.
 */
export function settleChanges(
  policy: Policy,
  proposed: readonly Change[],
  subject?: object,
  faults = new Faults(),
): Change[] {
  const originals = new Map<string, { kind: Kind; key: string; entity: Entities[Kind] | undefined }>();
  const remember = (kind: Kind, key: string) => {
    const id = joinKey(kind, key);
    if (!originals.has(id)) originals.set(id, { kind, key, entity: policy[kind].get(key) });
  };
  const netChanges = () =>
    [...originals.values()]
      .map(({ kind, key, entity }) => changeOf(kind, entity, policy[kind].get(key)))
      .filter(({ before, after }) => !sameData(before, after));

  for (const change of proposed) remember(change.kind, keyOfChange(change));
  try {
    applyChanges(policy, proposed);
    const changes = netChanges();
    checkEntities(policy, entitiesAtRisk(policy, changes, subject), faults);
    faults.throwIfAny();

    for (const { kind, after } of changes) if (after) put(policy, kind, canonicalEntity(policy, kind, after));
    const typesChanged = changes.some(({ kind }) => kind === "objectType");
    const roles = typesChanged
      ? policy.role.values()
      : changes.flatMap(({ kind, after }) => (kind === "role" && after) || []);
    for (const type of typesWithNewGuards(policy, roles)) {
      remember("objectType", keyOf("objectType", type));
      put(policy, "objectType", type);
    }
    return netChanges().sort((left, right) => KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind));
  } finally {
    for (const { kind, key, entity } of originals.values()) {
      if (entity) put(policy, kind, entity);
      else policy[kind].delete(key);
    }
  }
}

function* entitiesAtRisk(policy: Policy, changes: Change[], subject?: object): Iterable<Checked> {
  const wholeKinds = new Set(changes.filter(mayBreakDependents).flatMap(({ kind }) => DEPENDENTS[kind] ?? []));
  const checked = (kind: Kind, entity: object) =>
    ({ kind, entity, place: entity === subject ? { path: [] } : undefined }) as Checked;
  for (const { kind, after } of changes) if (after && !wholeKinds.has(kind)) yield checked(kind, after);
  for (const kind of wholeKinds) for (const entity of entitiesOf(policy, kind).values()) yield checked(kind, entity);
}
