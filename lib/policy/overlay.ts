import { entitiesOf, KINDS, type Entities, type EntityView, type Kind, type Policy } from "./model";

/** Entities as some changes would leave them. It costs what the changes do, and never touches those beneath. */
export class Overlay<Entity> implements EntityView<Entity> {
  /** Null stands for a deletion. */
  readonly changed = new Map<string, Entity | null>();

  constructor(readonly beneath: ReadonlyMap<string, Entity>) {}

  get(key: string): Entity | undefined {
    const entity = this.changed.get(key);
    return entity === undefined ? this.beneath.get(key) : (entity ?? undefined);
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  *keys(): Iterable<string> {
    for (const key of this.beneath.keys()) if (this.changed.get(key) !== null) yield key;
    for (const [key, entity] of this.changed) if (entity && !this.beneath.has(key)) yield key;
  }

  *values(): Iterable<Entity> {
    if (this.changed.size === 0) yield* this.beneath.values();
    else for (const key of this.keys()) yield this.get(key)!;
  }
}

export type PolicyOverlay = { readonly [K in Kind]: Overlay<Entities[K]> };

export const overlayOn = (policy: Policy) =>
  Object.fromEntries(KINDS.map((kind) => [kind, new Overlay(entitiesOf(policy, kind))])) as PolicyOverlay;

export const changedIn = (overlay: PolicyOverlay, kind: Kind) => (overlay[kind] as Overlay<Entities[Kind]>).changed;
