import { groupBy } from "../base/collections";
import { joinFew } from "../base/text/phrases";
import { sortedUnique } from "../base/text/unicode";
import type { Plan } from "./changes";
import {
  joinKey,
  listedPermissions,
  NARROWING_LAYERS,
  type NarrowingLayer,
  type ObjectType,
  type Permission,
  type PolicyView,
  type Role,
} from "./model";
import type { Rename } from "./renames/rename";
import { shedGuards } from "./shed-guards";

export interface Guard extends Permission {
  layer: NarrowingLayer;
}

/** The object types that lack a guard which one of these roles implies, with that guard added. */
export function typesWithNewGuards(policy: PolicyView, roles: Iterable<Role>): ObjectType[] {
  const implied = [...roles].flatMap((role) =>
    role.layer === "static"
      ? []
      : listedPermissions(policy, role).map((permission) => ({ ...permission, layer: role.layer })),
  );
  return [...groupBy(implied, ({ type }) => type)].flatMap(([name, guards]) => {
    const type = policy.objectType.get(name)!;
    const completed = (layer: NarrowingLayer) =>
      sortedUnique([
        ...type.guarded[layer],
        ...guards.filter((guard) => guard.layer === layer).map(({ operation }) => operation),
      ]);
    const guarded = { dynamic: completed("dynamic"), object: completed("object") };
    return NARROWING_LAYERS.some((layer) => guarded[layer].length > type.guarded[layer].length)
      ? [{ ...type, guarded }]
      : [];
  });
}

/** Each guard of each altered object type, before and after, with renames followed. */
function guardStates({ changes, renames = [] }: Plan) {
  const types = changes.filter((change) => change.kind === "objectType");
  const earlierName = (name: string, isSameKind: (rename: Rename) => boolean) =>
    renames.filter(isSameKind).reduceRight((current, { from, to }) => (to === current ? from : current), name);
  return types.flatMap(({ before: underSameName, after }) => {
    if (!after) return [];
    const oldName = earlierName(after.name, ({ kind }) => kind === "objectType");
    const before =
      oldName === after.name ? underSameName : types.find((change) => change.before?.name === oldName)?.before;
    if (!before) return [];
    const existed = new Set(before.operations);
    const isOfThisType = (rename: Rename) =>
      rename.kind === "operation" && earlierName(rename.type, ({ kind }) => kind === "objectType") === oldName;
    return NARROWING_LAYERS.flatMap((layer) => {
      const was = new Set(before.guarded[layer]);
      const is = new Set(after.guarded[layer]);
      return after.operations.map((operation) => {
        const old = earlierName(operation, isOfThisType);
        const isNew = !existed.has(old);
        return {
          guard: { layer, type: after.name, operation },
          isNew,
          was: isNew ? was.size > 0 : was.has(old),
          is: is.has(operation),
        };
      });
    });
  });
}

/** An operation that loses its guard, or joins or succeeds a guarded type without one, is opened to every static holder. */
export function liftedGuards(plan: Plan): Guard[] {
  const dropped = guardStates(plan)
    .filter(({ was, is }) => was && !is)
    .map(({ guard }) => guard);
  const renamed = plan.renames?.flatMap(({ kind, from, to }) => (kind === "objectType" ? [from, to] : []));
  const all = [...dropped, ...shedGuards(plan.changes, new Set(renamed))];
  return [...new Map(all.map((guard) => [joinKey(guard.layer, guard.type, guard.operation), guard])).values()];
}

/** Permissions that were there already, and are guarded for the first time. */
export function addedGuards(plan: Plan): Guard[] {
  return guardStates(plan)
    .filter(({ isNew, was, is }) => !isNew && !was && is)
    .map(({ guard }) => guard);
}

export function guardsInWords(guards: Guard[]): string {
  return joinFew(
    guards.map(({ layer, type, operation }) => `the ${layer} guard on ${type} · ${operation}`),
    5,
  );
}
