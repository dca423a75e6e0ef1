import { firstWhere } from "../base/collections";
import { forEachInSteps, sortInSteps, type Work } from "../base/work";
import type { Change } from "../policy/changes";
import { entitiesOf, type Entities, type Kind, type Policy } from "../policy/model";

/** An order of one kind, by a text. No two entities may compare equal. */
export interface Order<K extends Kind> {
  name: string;
  kind: K;
  textOf(entity: Entities[K]): string;
  compare(left: string, right: string): number;
}

interface SortedList {
  order: Order<Kind>;
  entities: readonly Entities[Kind][];
}

/** Past this many changes at once, sorting afresh is quicker. */
const MOST_PATCHED = 200;

/** Lists that are sorted on first use and patched from then on, so that the page after a save need not sort again. */
export class SortedLists {
  private readonly lists = new Map<string, SortedList>();

  constructor(private readonly policy: Policy) {}

  /** The policy must not change while this runs. The array that it gives never does. */
  *getInSteps<K extends Kind>(order: Order<K>): Work<readonly Entities[K][]> {
    const name = `${order.kind} ${order.name}`;
    if (!this.lists.has(name)) {
      const texts: { entity: Entities[K]; text: string }[] = [];
      yield* forEachInSteps(entitiesOf(this.policy, order.kind).values(), (entity) =>
        texts.push({ entity, text: order.textOf(entity) }),
      );
      const sorted = yield* sortInSteps(texts, (left, right) => order.compare(left.text, right.text));
      this.lists.set(name, { order, entities: sorted.map(({ entity }) => entity) });
    }
    return this.lists.get(name)!.entities as readonly Entities[K][];
  }

  apply(changes: readonly Change[]): void {
    for (const [name, list] of this.lists) {
      const ofKind = changes.filter(({ kind }) => kind === list.order.kind);
      if (ofKind.length > MOST_PATCHED) this.lists.delete(name);
      else if (ofKind.length > 0) list.entities = patched(list, ofKind);
    }
  }
}

function patched({ order, entities }: SortedList, changes: Change[]): Entities[Kind][] {
  const copy = entities.slice();
  function placeOf(entity: Entities[Kind]): number {
    const text = order.textOf(entity);
    return firstWhere(copy, (other) => order.compare(order.textOf(other), text) >= 0);
  }
  for (const { before, after } of changes) {
    if (before) copy.splice(placeOf(before), 1);
    if (after) copy.splice(placeOf(after), 0, after);
  }
  return copy;
}
