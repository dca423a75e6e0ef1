import { addTo, getOrCreate } from "../../base/collections";
import { compareNames } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import { findObject } from "../../policy/model";
import { namesRead } from "../../rules/expression";
import type { Condition } from "../access/conditions";
import { mayCover, type Asker } from "../access/coverage";
import type { Way } from "../access/ways";
import { MOST_OBJECTS_LISTED, type AccessChange, type SomeObjects } from "./access-change";
import { alterationTest } from "./altered-objects";
import { RenamedObjects } from "./renamed-objects";
import { narrowingRules, type ImpactScope } from "./scope";
import { bothOf, onBothSides, type Sides } from "./sides";

/** For one preview. Past it, objects are no longer counted, and each changed one is taken to matter. */
const MOST_OBJECTS_TRIED = 2_000_000;
/** Preparing to try objects costs about as much as trying this many. */
const COST_OF_PREPARING = 50;

type ObjectChanges = Pick<AccessChange, "objectsGained" | "objectsLost">;

/** A user's ways to a permission on one side. */
export type Reach = Asker & { ways: Way[] };

function someOf(ids: string[]): SomeObjects | undefined {
  if (ids.length === 0) return undefined;
  return { count: ids.length, ids: ids.slice(0, MOST_OBJECTS_LISTED).sort(compareNames) };
}

const readsUserId = ({ rest }: Condition) => rest !== undefined && namesRead(rest).includes("user.id");
const objectConditionsOf = (ways: Way[]) => new Map(ways.map(({ object }) => [object?.signature ?? "", object]));

/** Works out what a change does on the stored objects. Users with the same conditions share the answer. */
export class StoredObjects {
  private triesLeft = MOST_OBJECTS_TRIED;
  private readonly idsByType = new Map<string, string[]>();
  /** The texts in attributes that a rule compares with the user's id. */
  private readonly namedIds = new Set<unknown>();
  private isIndexed = false;
  private readonly differences = new Map<string, ObjectChanges>();
  private readonly alterations = new Map<string, SomeObjects | null>();

  constructor(
    private readonly engines: Sides<Engine>,
    private readonly changed: ImpactScope["changedObjects"],
    private readonly renamed: RenamedObjects,
  ) {}

  /** What sets this user apart from others with the same conditions. It is empty for most. */
  distinctionOf(userId: string): string {
    this.index();
    if (!this.namedIds.has(userId)) return "";
    return this.triesLeft > 0 ? `id ${userId}` : "some id";
  }

  /** The objects that, as they are stored, could be reached on one side only. */
  gainedAndLost(sides: Sides<Reach | undefined>): ObjectChanges {
    const conditions = onBothSides((side) => objectConditionsOf(sides[side]?.ways ?? []));
    const all = bothOf(conditions).flatMap((bySignature) => [...bySignature.values()]);
    const permission = (sides.after ?? sides.before)?.permission;
    if (!permission || !all.some((condition) => condition?.rest)) return {};
    const ids = this.idsOf(permission.type);
    if (ids.length === 0 || this.triesLeft <= 0) return {};

    const signatures = bothOf(conditions).map((bySignature) => [...bySignature.keys()]);
    return getOrCreate(this.differences, this.keyFor(sides, all, signatures), () => {
      this.triesLeft -= COST_OF_PREPARING + ids.length * all.length;
      const { before, after } = onBothSides((side) => {
        const asker = sides[side];
        if (!asker) return () => false;
        const tests = [...conditions[side].values()].map((one) =>
          mayCover(this.engines[side], asker, one, "as stored"),
        );
        return (id: string) => tests.some((covers) => covers(id));
      });
      const gained: string[] = [];
      const lost: string[] = [];
      for (const id of ids) {
        const isReached = after(id);
        const earlierId = this.renamed.earlierIdOf(permission.type, id);
        if (earlierId !== undefined && isReached !== before(earlierId)) (isReached ? gained : lost).push(id);
      }
      return { objectsGained: someOf(gained), objectsLost: someOf(lost) };
    });
  }

  /** The objects for which a condition that has not changed may now come out differently. */
  alteredUnder(askers: Sides<Asker>, conditions: Sides<Condition>): SomeObjects | undefined {
    const { type } = askers.after.permission;
    const isRenamed = askers.before.entry.id !== askers.after.entry.id && readsUserId(conditions.after);
    const suspects = isRenamed ? this.changedOrNaming(type, askers) : this.changed.get(type);
    if (!suspects || !conditions.after.rest) return undefined;
    if (this.triesLeft <= 0)
      return getOrCreate(this.alterations, type, () => someOf([...suspects.keys()]) ?? null) ?? undefined;

    const key = this.keyFor(askers, [conditions.after], conditions.after.signature);
    const altered = getOrCreate(this.alterations, key, () => {
      this.triesLeft -= COST_OF_PREPARING + suspects.size;
      const isAltered = alterationTest(this.engines, askers, conditions);
      return someOf([...suspects].filter(([id, attributes]) => isAltered(id, attributes)).map(([id]) => id)) ?? null;
    });
    return altered ?? undefined;
  }

  private keyFor(askers: Sides<Asker | undefined>, conditions: (Condition | undefined)[], signatures: unknown): string {
    const isPersonal = conditions.some((condition) => condition && readsUserId(condition));
    const parts = bothOf(askers).map(
      (asker) =>
        asker && [asker.permission.type, asker.permission.operation, isPersonal && this.distinctionOf(asker.entry.id)],
    );
    return JSON.stringify([parts, signatures]);
  }

  /** To a renamed user, a value that holds either id is as good as changed. */
  private changedOrNaming(type: string, askers: Sides<Asker>): Map<string, string[]> {
    const userIds: unknown[] = bothOf(askers).map(({ entry }) => entry.id);
    const suspects = new Map(this.changed.get(type));
    for (const id of this.idsOf(type)) {
      const stored = Object.entries(findObject(this.engines.after.policy, type, id)?.attributes ?? {});
      const naming = stored.filter(([, value]) => [value].flat().some((item) => userIds.includes(item)));
      if (naming.length > 0) suspects.set(id, [...(suspects.get(id) ?? []), ...naming.map(([name]) => name)]);
    }
    return suspects;
  }

  private idsOf(type: string): string[] {
    this.index();
    return this.idsByType.get(type) ?? [];
  }

  private index(): void {
    if (this.isIndexed) return;
    this.isIndexed = true;
    const { before, after } = this.engines;
    const reads = bothOf(this.engines).flatMap(narrowingRules).map(namesRead);
    const readWithId = new Set(reads.filter((names) => names.includes("user.id")).flat());
    for (const engine of [after, before]) {
      for (const [key, object] of engine.policy.object) {
        const afterwards = engine === after ? undefined : after.policy.object.get(key);
        if (!afterwards) addTo(this.idsByType, object.type, object.id);
        if (readWithId.size === 0 || afterwards === object) continue;
        for (const [name, value] of Object.entries(object.attributes))
          if (readWithId.has(`object.${name}`)) for (const item of [value].flat()) this.namedIds.add(item);
      }
    }
  }
}
