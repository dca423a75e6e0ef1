import { sortedRecord } from "../base/json";
import { compareText, sortedUnique } from "../base/text/unicode";
import { forEachInSteps, type Work } from "../base/work";
import { canonicalValue } from "../rules/attributes";
import { WEEKDAYS, type Schedule } from "../rules/schedule";
import { typesWithNewGuards } from "./guards";
import {
  ALL_OPERATIONS,
  entitiesOf,
  findAttribute,
  KINDS,
  put,
  type AttributeValues,
  type Entities,
  type Kind,
  type Period,
  type Policy,
  type PolicyView,
} from "./model";

// One spelling for each meaning, so that equal policies compare equal and export alike.

function canonicalValues(policy: PolicyView, scope: "user" | "object", values: AttributeValues): AttributeValues {
  return sortedRecord(
    Object.entries(values).map(([name, value]) => [
      name,
      canonicalValue(findAttribute(policy, scope, name)!.type, value)!,
    ]),
  );
}

function distinctSorted<T>(items: T[], keyOf: (item: T) => string): T[] {
  const byKey = new Map(items.map((item) => [keyOf(item), item]));
  return [...byKey].sort(([left], [right]) => compareText(left, right)).map(([, item]) => item);
}

function canonicalPeriods(periods: Period[]): Period[] {
  return periods.length === 1 ? periods : distinctSorted(periods, ({ from = "", until = "~" }) => `${from} ${until}`);
}

function canonicalSchedule({ timezone, windows }: Schedule): Schedule {
  const ordered = windows.map(({ days, from, until }) => ({
    days: WEEKDAYS.filter((day) => days.includes(day)),
    from,
    until,
  }));
  const keyOf = ({ days, from, until }: (typeof ordered)[number]) =>
    `${days.map((day) => WEEKDAYS.indexOf(day))} ${from} ${until}`;
  return { timezone, windows: distinctSorted(ordered, keyOf) };
}

const CANONICAL: { [K in Kind]?: (entity: Entities[K], policy: PolicyView) => Entities[K] } = {
  settings: (settings) => ({ ...settings, subjectTypes: sortedUnique(settings.subjectTypes) }),
  objectType: (type) => {
    const operations = sortedUnique(type.operations);
    const spelledOut = (guards: string[]) => (guards.includes(ALL_OPERATIONS) ? operations : sortedUnique(guards));
    return {
      ...type,
      operations,
      guarded: { dynamic: spelledOut(type.guarded.dynamic), object: spelledOut(type.guarded.object) },
    };
  },
  user: (user, policy) => ({ ...user, attributes: canonicalValues(policy, "user", user.attributes) }),
  object: (object, policy) => ({ ...object, attributes: canonicalValues(policy, "object", object.attributes) }),
  role: (role) => ({
    ...role,
    permissions: sortedRecord(
      Object.entries(role.permissions)
        .filter(([, operations]) => operations.length > 0)
        .map(([type, operations]) => [
          type,
          operations.includes(ALL_OPERATIONS) ? [ALL_OPERATIONS] : sortedUnique(operations),
        ]),
    ),
    inherits: sortedUnique(role.inherits),
    staticRoles: sortedUnique(role.staticRoles),
    owners: role.owners?.length ? sortedUnique(role.owners) : undefined,
    requestable: role.requestable && {
      ...role.requestable,
      by: role.requestable.by && sortedUnique(role.requestable.by),
    },
    schedule: role.schedule && canonicalSchedule(role.schedule),
  }),
  membership: (membership) => ({ ...membership, periods: canonicalPeriods(membership.periods) }),
  constraint: (constraint) => ({ ...constraint, roles: sortedUnique(constraint.roles) }),
  delegation: (delegation) => ({ ...delegation, periods: canonicalPeriods(delegation.periods) }),
};

/** The entity must have passed checkEntities. */
export function canonicalEntity<K extends Kind>(policy: PolicyView, kind: K, entity: Entities[K]): Entities[K] {
  return CANONICAL[kind]?.(entity, policy) ?? entity;
}

/** Works in place. Also stores each guard that a role implies, so that it outlives the role. */
export function* canonicalizeInSteps(policy: Policy): Work<Policy> {
  for (const kind of KINDS) {
    const entities = entitiesOf(policy, kind);
    yield* forEachInSteps(entities, ([key, entity]) => entities.set(key, canonicalEntity(policy, kind, entity)));
  }
  for (const type of typesWithNewGuards(policy, policy.role.values())) put(policy, "objectType", type);
  return policy;
}
