import { capitalize } from "../../base/text/phrases";
import { changeOf, type Change, type Rename } from "../changes";
import { KIND_NOUNS, labelOf } from "../labels";
import { entitiesOf, joinKey, keyOf, type Entities, type Kind, type Policy } from "../model";
import { PolicyError, type PolicyErrorKind } from "../problems";

export const editError = (kind: PolicyErrorKind, message: string, path = "") =>
  new PolicyError(kind, [{ path, message }]);

/** Collects changes to a policy without making them. What it reads includes what it has collected. */
export class Workspace {
  readonly renames: Rename[] = [];
  private readonly pending = new Map<string, Change>();

  constructor(readonly policy: Policy) {}

  get changes(): Change[] {
    return [...this.pending.values()].filter(({ before, after }) => before || after);
  }

  find<K extends Kind>(kind: K, key: string): Entities[K] | undefined {
    const change = this.pending.get(joinKey(kind, key));
    return change ? ((change.after ?? undefined) as Entities[K] | undefined) : entitiesOf(this.policy, kind).get(key);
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

  /** Revises each stored entity of a kind. The reviser gives it back, gives another in its place, or gives null to delete it. */
  revise<K extends Kind>(kind: K, reviser: (entity: Entities[K]) => Entities[K] | null): void {
    const added = [...this.pending.values()].filter((change) => change.kind === kind && !change.before && change.after);
    for (const key of [...this.policy[kind].keys(), ...added.map(({ after }) => keyOf(kind, after as Entities[K]))]) {
      const entity = this.find(kind, key);
      const revised = entity && reviser(entity);
      if (!entity || revised === entity) continue;
      this.remove(kind, entity);
      if (revised) this.put(kind, revised);
    }
  }

  private set<K extends Kind>(kind: K, key: string, entity: Entities[K] | undefined): void {
    this.pending.set(joinKey(kind, key), changeOf(kind, entitiesOf(this.policy, kind).get(key), entity));
  }
}
