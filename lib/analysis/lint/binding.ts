import { addTo, getOrCreate, reach } from "../../base/collections";
import { ITEMS_A_STEP, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import { juniorsOf, seniorsOf, type PermissionNode, type RoleNode } from "../../engine/nodes";
import { periodContains } from "../../engine/periods";
import type { Holding } from "../../engine/standing";
import type { NarrowingLayer } from "../../policy/model";
import { isAlwaysTrue } from "../../rules/logic";
import { momentsFrom } from "../access/timeline";
import { heldListers, permissionsOfAll } from "../access/ways";

/** Whom the condition of a dynamic or object role binds, from now on. */
export interface Binding {
  node: RoleNode;
  isAnyoneEligible: boolean;
  /** Whether someone must meet it for some permission. */
  bindsAnyone: boolean;
  /** The permissions for which nobody must, each with the roles by which those whom it covers get round it. */
  unbound: Map<PermissionNode, Set<RoleNode>>;
}

/** Whether a way round must be there in every session, or need only be there for the user to take. */
export type Sessions = "every" | "some";

/** A user during one stretch of time. Many users share one. */
interface Profile {
  holding: Holding;
  memberOf: RoleNode[];
}

export const layerOf = (node: RoleNode) => node.role.layer as NarrowingLayer;

export function hasCondition(engine: Engine, node: RoleNode): boolean {
  const { role, rule } = node;
  if (role.layer === "static") return false;
  if (role.schedule) return true;
  if (!rule) return false;
  const known = engine.memo("rules that can fail", () => new Map<RoleNode, boolean>());
  return getOrCreate(known, node, () => !isAlwaysTrue(rule.expression, engine.graph.vocabulary));
}

export const permissionsGivenBy = (engine: Engine, node: RoleNode) =>
  permissionsOfAll(engine, reach([node], juniorsOf));

/** The roles that let a permission through a layer and ask nothing. */
export function openRolesFor(engine: Engine, permission: PermissionNode, layer: NarrowingLayer): RoleNode[] {
  const known = engine.memo(`open ${layer} roles`, () => new Map<PermissionNode, RoleNode[]>());
  return getOrCreate(known, permission, () =>
    candidatesFor(permission, layer).filter((node) => !hasCondition(engine, node)),
  );
}

function profileOf({ graph, holdings }: Engine, entry: UserEntry, at: number): Profile {
  const memberOf = entry.memberships
    .filter(({ layer, periods }) => layer !== "static" && periods.some((period) => periodContains(period, at)))
    .flatMap(({ layer, role }) => graph.roles[layer].get(role) ?? []);
  return { holding: holdings.of(entry, at), memberOf };
}

const needsNoPairing = (node: RoleNode, { memberOf }: Profile) => node.role.everyone || memberOf.includes(node);

/** Looks for someone whom each condition binds, and forgets a condition once it has. */
class Survey {
  readonly bindings: Binding[];
  private readonly unsettled = new Map<RoleNode, Binding>();
  private readonly openToEveryone: RoleNode[];
  private readonly byPairing = new Map<RoleNode, RoleNode[]>();
  /** For each open role, the static roles that make a user eligible for it, themselves or through a junior. */
  private readonly keysWithSeniors = new Map<RoleNode, Set<RoleNode>>();

  constructor(
    private readonly engine: Engine,
    nodes: RoleNode[],
    private readonly sessions: Sessions,
  ) {
    this.bindings = nodes.map((node) => ({
      node,
      isAnyoneEligible: false,
      bindsAnyone: false,
      unbound: new Map([...permissionsGivenBy(engine, node)].map((permission) => [permission, new Set()])),
    }));
    for (const binding of this.bindings) this.unsettled.set(binding.node, binding);
    for (const node of nodes) for (const paired of node.pairedWith) addTo(this.byPairing, paired, node);
    this.openToEveryone = nodes.filter(({ role }) => role.everyone);
  }

  get isDone(): boolean {
    return this.unsettled.size === 0;
  }

  visit(profile: Profile): void {
    const { held, barred } = profile.holding;
    const paired = [...held.roles].flatMap((role) => this.byPairing.get(role) ?? []);
    for (const node of new Set([...this.openToEveryone, ...profile.memberOf, ...paired])) {
      const binding = this.unsettled.get(node);
      if (!binding || barred.has(node)) continue;
      binding.isAnyoneEligible = true;
      this.examine(binding, profile);
      if (binding.unbound.size === 0) this.unsettled.delete(node);
    }
  }

  private examine(binding: Binding, profile: Profile): void {
    const { node, unbound } = binding;
    for (const [permission, waysRound] of unbound) {
      const openRoles = openRolesFor(this.engine, permission, layerOf(node));
      // It binds someone, and nothing could cancel it here, so there is no more to learn.
      if (binding.bindsAnyone && openRoles.length === 0) unbound.delete(permission);
      const listers = heldListers(profile.holding, permission);
      if (listers.length === 0) continue;
      const wayRound = openRoles.find((open) => this.getsRound(node, open, listers, profile));
      if (wayRound) {
        waysRound.add(wayRound);
      } else {
        binding.bindsAnyone = true;
        unbound.delete(permission);
      }
    }
  }

  /** Whether the open role holds for the user whenever the other one would be of use to them. */
  private getsRound(node: RoleNode, open: RoleNode, listers: RoleNode[], profile: Profile): boolean {
    const { held, implicit, barred } = profile.holding;
    if (barred.has(open)) return false;
    if (needsNoPairing(open, profile)) return true;
    // What an implicit session keeps can be added to any session.
    if (this.sessions === "some" && open.pairedWith.some((key) => implicit.roles.has(key))) return true;
    const keys = getOrCreate(this.keysWithSeniors, open, () => reach(open.pairedWith, seniorsOf));
    const bringsKey = (role: RoleNode) => keys.has(role);
    if (listers.every(bringsKey)) return true;
    return !needsNoPairing(node, profile) && node.pairedWith.filter((key) => held.roles.has(key)).every(bringsKey);
  }
}

/** Visits each kind of user once, and stops as soon as every condition is known to bind. */
export function* findBindingsInSteps(
  engine: Engine,
  nodes: RoleNode[],
  at: number,
  sessions: Sessions,
): Work<Binding[]> {
  const survey = new Survey(engine, nodes, sessions);
  const seen = new Map<Holding, Set<string>>();
  let visited = 0;
  for (const entry of engine.directory.users.values()) {
    if (survey.isDone) break;
    if (++visited % ITEMS_A_STEP === 0) yield 1;
    if (entry.user.disabled) continue;
    for (const instant of momentsFrom(engine, entry, at)) {
      const profile = profileOf(engine, entry, instant);
      const memberships = profile.memberOf.map(({ id }) => id).join();
      const known = getOrCreate(seen, profile.holding, () => new Set<string>());
      if (known.has(memberships)) continue;
      known.add(memberships);
      survey.visit(profile);
      yield 1;
    }
  }
  return survey.bindings;
}
