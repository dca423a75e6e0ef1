import { sameData } from "../base/json";
import { finish, forEachInSteps, type Work } from "../base/work";
import { canonicalEntity } from "./canonical";
import { changeOf, keyOfChange, type Change } from "./changes";
import { checkEntitiesInSteps, type Checked } from "./check";
import { typesWithNewGuards } from "./guards";
import { keyOf, KINDS, type Kind, type Policy } from "./model";
import { changedIn, overlayOn, type PolicyOverlay } from "./overlay";
import { Faults } from "./problems";

/** The kinds that can refer to each kind. */
const DEPENDENTS: Partial<Record<Kind, Kind[]>> = {
  attribute: ["user", "object", "role"],
  objectType: ["object", "role"],
  user: ["role", "membership", "delegation"],
  role: ["role", "membership", "constraint", "delegation"],
};

function mayBreakDependents({ kind, before, after }: Change): boolean {
  if (!before || !after) return before !== null;
  if (kind === "objectType") return !before.operations.every(Set.prototype.has, new Set(after.operations));
  if (kind !== "role") return kind === "attribute";
  return (before.delegable && !after.delegable) || (after.delegable && !sameData(before.owners, after.owners));
}

/**
 * Turns proposed changes into the ones to commit: checked against this policy, in canonical form,
 * one for each entity, without those that change nothing, and with the guards that they imply.
 * Throws a PolicyError, with any faults found earlier. Those in the entity that `subject` points at get paths from its top.
 */
export const settleChanges = (...given: Parameters<typeof settleChangesInSteps>) =>
  finish(settleChangesInSteps(...given));

/** The same as work. The policy must not change while it runs. */
export function* settleChangesInSteps(
  policy: Policy,
  proposed: readonly Change[],
  subject?: object,
  faults = new Faults(),
): Work<Change[]> {
  const overlay = overlayOn(policy);
  yield* forEachInSteps(proposed, (change) => changedIn(overlay, change.kind).set(keyOfChange(change), change.after));
  const changes = yield* collectChangesInSteps(overlay);
  yield* checkEntitiesInSteps(overlay, entitiesAtRisk(overlay, changes, subject), faults);
  faults.throwIfAny();

  yield* forEachInSteps(changes, ({ kind, after }) => {
    if (after) changedIn(overlay, kind).set(keyOf(kind, after), canonicalEntity(overlay, kind, after));
  });
  const typesChanged = changes.some(({ kind }) => kind === "objectType");
  const roles = typesChanged ? overlay.role.values() : [...overlay.role.changed.values()].filter((role) => !!role);
  for (const type of typesWithNewGuards(overlay, roles))
    overlay.objectType.changed.set(keyOf("objectType", type), type);
  return yield* collectChangesInSteps(overlay);
}

/** In the order of the kinds. */
function* collectChangesInSteps(overlay: PolicyOverlay): Work<Change[]> {
  const changes: Change[] = [];
  for (const kind of KINDS) {
    yield* forEachInSteps(changedIn(overlay, kind), ([key, after]) => {
      const change = changeOf(kind, overlay[kind].beneath.get(key), after ?? undefined);
      if (!sameData(change.before, change.after)) changes.push(change);
    });
  }
  return changes;
}

function* entitiesAtRisk(overlay: PolicyOverlay, changes: Change[], subject?: object): Iterable<Checked> {
  const wholeKinds = new Set<Kind>();
  for (const change of changes)
    if (mayBreakDependents(change)) for (const kind of DEPENDENTS[change.kind] ?? []) wholeKinds.add(kind);
  const checked = (kind: Kind, entity: object) =>
    ({ kind, entity, place: entity === subject ? { path: [] } : undefined }) as Checked;
  for (const { kind, after } of changes) if (after && !wholeKinds.has(kind)) yield checked(kind, after);
  for (const kind of wholeKinds) for (const entity of overlay[kind].values()) yield checked(kind, entity);
}
