import { addTo, groupBy } from "../base/collections";
import { orderlyJson } from "../base/json";
import type { Change } from "./changes";
import { joinKey, NARROWING_LAYERS, type NarrowingLayer, type ObjectType, type Permission } from "./model";

type ShedGuard = Permission & { layer: NarrowingLayer };

/** An object type on one side of a change, with the static roles that list it there. */
interface ListedType extends ObjectType {
  listers: string;
}

/**
 * A whole document cannot say that it renames a type: the old one goes, and its operations turn up elsewhere.
 * These are the guards that get lost on the way. Types whose renaming is known have no part in it.
 */
export function shedGuards(changes: readonly Change[], knownRenames: ReadonlySet<string>): ShedGuard[] {
  const types = changes.filter((change) => change.kind === "objectType");
  const isUnexplained = ({ name }: ObjectType) => !knownRenames.has(name);
  const gone = types.flatMap(({ before, after }) => (before && !after ? [before] : [])).filter(isUnexplained);
  if (!gone.some(isGuarded)) return [];
  const made = types.flatMap(({ before, after }) => (after && !before ? [after] : [])).filter(isUnexplained);
  const removed = withListers(gone, changes, "before");
  const added = withListers(made, changes, "after");

  // Types that are renamed side by side, each with all it had, must not be taken for one another.
  const likenessesBefore = new Set(removed.map(likenessOf));
  const likenessesAfter = new Set(added.map(likenessOf));
  const guarded = removed.filter(isGuarded);
  const withoutTwin = guarded.filter((type) => !likenessesAfter.has(likenessOf(type)));
  const ofAll = new Predecessors(guarded);
  const ofThoseWithoutTwin = new Predecessors(withoutTwin);
  const ofAddedTypes = added.flatMap((type) =>
    (likenessesBefore.has(likenessOf(type)) ? ofThoseWithoutTwin : ofAll).guardsLackedBy(type, type.operations),
  );
  const ofAddedOperations = types.flatMap(({ before, after }) => {
    if (!before || !after) return [];
    const had = new Set(before.operations);
    const operations = after.operations.filter((operation) => !had.has(operation));
    return ofThoseWithoutTwin.guardsLackedBy({ ...after, listers: "" }, operations);
  });
  return [...ofAddedTypes, ...ofAddedOperations];
}

/** Removed types that had guards. */
class Predecessors {
  private readonly guards = new Set<string>();
  private readonly byListers: Map<string, ListedType[]>;

  constructor(types: ListedType[]) {
    for (const layer of NARROWING_LAYERS)
      for (const operation of types.flatMap(({ guarded }) => guarded[layer]))
        this.guards.add(joinKey(layer, operation));
    this.byListers = groupBy(types, ({ listers }) => listers);
  }

  guardsLackedBy(type: ListedType, operations: string[]): ShedGuard[] {
    // Where operations are renamed along with the type, the roles that grant it still give it away.
    const lookalikes = type.listers
      ? (this.byListers.get(type.listers) ?? []).filter((old) => resemble(old, type))
      : [];
    return NARROWING_LAYERS.flatMap((layer) => {
      const wasGuarded = (operation: string) =>
        this.guards.has(joinKey(layer, operation)) ||
        lookalikes.some((old) => old.guarded[layer].length > 0 && !old.operations.includes(operation));
      const kept = new Set(type.guarded[layer]);
      return operations
        .filter((operation) => !kept.has(operation) && wasGuarded(operation))
        .map((operation) => ({ layer, type: type.name, operation }));
    });
  }
}

const isGuarded = ({ guarded }: ObjectType) => NARROWING_LAYERS.some((layer) => guarded[layer].length > 0);
const likenessOf = ({ operations, guarded, listers }: ListedType) => orderlyJson([operations, guarded, listers]);

const resemble = ({ operations }: ObjectType, other: ObjectType) =>
  operations.length === other.operations.length || operations.some((name) => other.operations.includes(name));

/** A role that lists a type which comes or goes must change with it, so the changes hold them all. */
function withListers(types: ObjectType[], changes: readonly Change[], side: "before" | "after"): ListedType[] {
  const listers = new Map<string, string[]>();
  for (const change of changes) {
    const role = change.kind === "role" ? change[side] : null;
    if (role?.layer === "static") for (const type of Object.keys(role.permissions)) addTo(listers, type, role.name);
  }
  return types.map((type) => ({ ...type, listers: joinKey(...(listers.get(type.name) ?? []).sort()) }));
}
