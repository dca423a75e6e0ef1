import { sameData } from "../../base/json";
import { capitalize } from "../../base/text/phrases";
import { changeOf, type Change } from "../changes";
import { KIND_NOUNS, labelOf } from "../labels";
import { joinKey, keyOf, KINDS, type Entities, type Kind, type Policy } from "../model";
import { changedIn, Overlay, overlayOn, type PolicyOverlay } from "../overlay";
import { PolicyError, type PolicyErrorKind } from "../problems";
import type { Rename } from "../renames/rename";

export const editError = (kind: PolicyErrorKind, message: string, path = "") =>
  new PolicyError(kind, [{ path, message }]);

/** Collects changes to a policy without making them. What it reads includes what it has collected. */
export class Workspace {
  /** The policy as the changes so far would leave it. */
  readonly view: PolicyOverlay;
  readonly renames: Rename[] = [];
  /** Why its renames might change a decision. */
  readonly doubts: string[] = [];
  readonly notices: string[] = [];

  constructor(readonly policy: Policy) {
    this.view = overlayOn(policy);
  }

  get changes(): Change[] {
    const changesOf = (kind: Kind) =>
      Array.from(changedIn(this.view, kind), ([key, after]) =>
        changeOf(kind, this.policy[kind].get(key), after ?? undefined),
      );
    return KINDS.flatMap(changesOf).filter(({ before, after }) => !sameData(before, after));
  }

  find<K extends Kind>(kind: K, key: string): Entities[K] | undefined {
    return (this.view[kind] as Overlay<Entities[K]>).get(key);
  }

  require<K extends Kind>(kind: K, ...key: string[]): Entities[K] {
    const entity = this.find(kind, joinKey(...key));
    if (!entity) throw editError("not_found", `There is no ${KIND_NOUNS[kind][0]} ${JSON.stringify(key.join(" · "))}.`);
    return entity;
  }

  put<K extends Kind>(kind: K, entity: Entities[K]): void {
    this.set(kind, keyOf(kind, entity), entity);
  }

  /** Like put, for what must not be there yet. The path is that of the field with its name. */
  add<K extends Kind>(kind: K, entity: Entities[K], path: string): void {
    if (this.find(kind, keyOf(kind, entity)))
      throw editError("invalid", `${capitalize(labelOf(kind, entity))} exists already.`, path);
    this.put(kind, entity);
  }

  remove<K extends Kind>(kind: K, entity: Entities[K]): void {
    this.set(kind, keyOf(kind, entity), undefined);
  }

  /** Revises each entity of a kind. The reviser gives it back, gives another in its place, or gives null to delete it. */
  revise<K extends Kind>(kind: K, reviser: (entity: Entities[K]) => Entities[K] | null): void {
    for (const entity of [...(this.view[kind] as Overlay<Entities[K]>).values()]) {
      const revised = reviser(entity);
      if (revised === entity) continue;
      this.remove(kind, entity);
      if (revised) this.put(kind, revised);
    }
  }

  set<K extends Kind>(kind: K, key: string, entity: Entities[K] | undefined): void {
    changedIn(this.view, kind).set(key, entity ?? null);
  }
}
