import { addTo, getOrCreate } from "../../base/collections";
import { own, sameData } from "../../base/json";
import { compareText } from "../../base/text/unicode";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { RoleNode } from "../../engine/nodes";
import type { Holding } from "../../engine/standing";
import type { Permission } from "../../policy/model";
import { namesRead } from "../../rules/expression";
import { singlesOutById } from "../access/conditions";
import { inTimeOrder, turningPointsOf } from "../access/timeline";
import { permissionsOfAll } from "../access/ways";
import type { AccessChange } from "./access-change";
import { AccessComparer } from "./compare-access";
import { RenamedObjects } from "./renamed-objects";
import type { Entries } from "./renamed-users";
import { narrowingRules, permissionKey, type ImpactScope } from "./scope";
import { bothOf, onBothSides, type Sides } from "./sides";

type Holdings = Sides<Holding | undefined>;

/** What is shared by the users who had one holding, and now have one. */
interface Transition {
  id: number;
  holdings: Holdings;
  /** Whether the roles themselves differ, so that any of their permissions may. */
  rolesDiffer: boolean;
  inScope: Permission[];
}

const NOTHING: readonly AccessChange[] = [];

/** Finds each user's changes. It works them out once for all users who are alike, and only where they can be. */
export class Comparer {
  private readonly access: AccessComparer;
  private readonly transitions = new Map<Holding | undefined, Map<Holding | undefined, Transition>>();
  private transitionCount = 0;
  private readonly resultsByProfile = new Map<string, readonly AccessChange[]>();
  private readonly distinctRows = new Map<string, { id: number; row: AccessChange }>();
  private readonly distinctResults = new Map<string, readonly AccessChange[]>();
  /** By the name of a static role, the permissions in scope that it lists on either side. */
  private readonly scopedByRole = new Map<string, Permission[]>();
  private readonly attributesRead: string[];
  private readonly readsId: boolean;
  private readonly dependsOnId: boolean;

  constructor(
    private readonly engines: Sides<Engine>,
    private readonly scope: ImpactScope,
    private readonly present: Sides<number>,
    renamedObjects: RenamedObjects,
  ) {
    this.access = new AccessComparer(engines, scope, renamedObjects);
    for (const permission of scope.permissions.values()) {
      for (const { graph } of bothOf(engines)) {
        for (const { name } of graph.findPermission(permission.type, permission.operation)?.listedBy.static ?? [])
          addTo(this.scopedByRole, name, permission);
      }
    }
    const rules = bothOf(engines).flatMap(narrowingRules);
    const reads = new Set(rules.flatMap(namesRead));
    this.attributesRead = [...reads]
      .filter((name) => name.startsWith("user."))
      .map((name) => name.slice("user.".length));
    this.readsId = reads.has("user.id");
    this.dependsOnId = rules.some(singlesOutById);
  }

  changesFor(entries: Entries): readonly AccessChange[] {
    const { before, after } = entries;
    const id = (after ?? before)?.id;
    if (id === undefined) return NOTHING;
    const isRenamed = before !== undefined && before.id !== id;
    const later = this.laterInstantsOf(entries);
    const steps = [this.present, ...later.map((at) => ({ before: at, after: at }))].map((at) => ({
      at,
      transition: this.transitionAt(entries, at),
    }));
    const transitions = steps.map(({ transition }) => transition);
    const examinesAll =
      isRenamed ||
      this.scope.isSweeping ||
      this.scope.touchedUsers.has(id) ||
      transitions.some(({ rolesDiffer }) => rolesDiffer);
    if (!examinesAll && transitions.every(({ inScope }) => inScope.length === 0)) return NOTHING;

    const profile = JSON.stringify([
      transitions.map((transition) => transition.id),
      later,
      examinesAll,
      this.dependsOnId || isRenamed ? [before?.id, id] : this.readsId && this.access.objects.distinctionOf(id),
      before && this.profileOf(before),
      after && this.profileOf(after),
    ]);
    return getOrCreate(this.resultsByProfile, profile, () => {
      const moments = steps.map(({ at, transition: { holdings, rolesDiffer } }) => ({ at, holdings, rolesDiffer }));
      const permissions = this.permissionsIn(transitions, examinesAll);
      return this.shared(permissions.flatMap((permission) => this.access.compare(entries, moments, permission)));
    });
  }

  /** Two dates are compared as they stand, with nothing later. */
  private laterInstantsOf({ before, after }: Entries): number[] {
    const { engines, present } = this;
    if (present.before !== present.after) return [];
    const earlier = before ? turningPointsOf(engines.before, before, present.before) : [];
    return inTimeOrder(after ? earlier.concat(turningPointsOf(engines.after, after, present.after)) : earlier);
  }

  private permissionsIn(transitions: Transition[], examinesAll: boolean): Permission[] {
    const held = ({ holdings }: Transition) =>
      bothOf(onBothSides((side) => [...permissionsOfAll(this.engines[side], holdings[side]?.held.roles ?? [])])).flat();
    const all = [...new Set(transitions)].flatMap((transition) =>
      examinesAll ? held(transition) : transition.inScope,
    );
    const byKey = new Map(all.map((permission) => [permissionKey(permission), permission]));
    return [...byKey].sort(([left], [right]) => compareText(left, right)).map(([, permission]) => permission);
  }

  /** Equal rows, and equal lists of them, are kept once. */
  private shared(found: AccessChange[]): readonly AccessChange[] {
    const { distinctRows } = this;
    const rows = found.map((row) =>
      getOrCreate(distinctRows, JSON.stringify(row), () => ({ id: distinctRows.size, row })),
    );
    return getOrCreate(this.distinctResults, rows.map(({ id }) => id).join(), () => rows.map(({ row }) => row));
  }

  /** All about a user, beyond their static roles, that a narrowing layer can ask. */
  private profileOf({ user, memberships }: UserEntry): unknown[] {
    const narrowing = memberships
      .filter(({ layer }) => layer !== "static")
      .map(({ layer, role, periods }) => [layer, role, periods]);
    return [this.attributesRead.map((name) => own(user.attributes, name)), narrowing];
  }

  private transitionAt(entries: Entries, at: Sides<number>): Transition {
    const holdings = onBothSides((side) => {
      const entry = entries[side];
      return entry && !entry.user.disabled ? this.engines[side].holdings.of(entry, at[side]) : undefined;
    });
    const fromBefore = getOrCreate(this.transitions, holdings.before, () => new Map<Holding | undefined, Transition>());
    return getOrCreate(fromBefore, holdings.after, () => this.transitionBetween(holdings));
  }

  private transitionBetween(holdings: Holdings): Transition {
    // Sets of roles keep the order in which they were reached, so the same roots and edges give the same text.
    const names = (roles: Iterable<RoleNode>) => Array.from(roles, ({ name }) => name).join("\0");
    const [was, is] = bothOf(holdings).map(
      (holding) => holding && [holding.held.roles, holding.implicit.roles, holding.barred.keys()].map(names),
    );
    const held = [...(holdings.before?.held.roles ?? [])];
    return {
      id: this.transitionCount++,
      holdings,
      rolesDiffer: !sameData(was, is) || held.some(({ name }) => this.scope.sessionRoles.has(name)),
      inScope: held.flatMap(({ name }) => this.scopedByRole.get(name) ?? []),
    };
  }
}
