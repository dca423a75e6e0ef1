import { reach } from "../base/collections";
import { nfc } from "../base/text/unicode";
import type { Delegation } from "../policy/model";
import type { Directory, UserEntry } from "./directory";
import { staticFacts } from "./facts";
import { Holders } from "./holders";
import { juniorsOf, seniorsOf, type RoleNode } from "./nodes";
import { holdsAt, spanContains, type Span } from "./periods";
import { breachesIn, resolve, type Breach, type Resolution } from "./resolve";
import type { RoleGraph } from "./role-graph";
import type { Holding, Standing } from "./standing";

/** It depends on the graph alone, so engines with one graph share it. */
interface Cache {
  /** Each is for all time, as most users' is. */
  byRoots: Map<string, Standing>;
  roles: number;
}

/** Bounds memory where many users hold different parts of a very deep hierarchy. */
const MOST_CACHED_ROLES = 5_000_000;
const ENTRY_OVERHEAD = 10;

export const NOTHING_BARRED: ReadonlyMap<RoleNode, Breach> = new Map();

const inOrder = (roles: Iterable<RoleNode>) => [...roles].sort((left, right) => left.id - right.id);
const keyOf = (roles: RoleNode[]) => roles.map(({ id }) => id).join();

/** Works out which static roles users hold and have active, and remembers it. */
export class Holdings {
  readonly holders: Holders;
  private readonly cache: Cache;

  constructor(
    private readonly graph: RoleGraph,
    private readonly directory: Directory,
    other?: Holdings,
  ) {
    this.holders = new Holders(this, directory);
    this.cache = other?.graph === graph ? other.cache : { byRoots: new Map(), roles: 0 };
  }

  of(entry: UserEntry, at: number): Holding {
    return (entry.lastingRoles ? entry.standing! : this.standingOf(entry, at)).holding;
  }

  standingOf(entry: UserEntry, at: number): Standing {
    if (entry.standing && spanContains(entry.standing, at)) return entry.standing;
    const steady = { from: -Infinity, until: Infinity };
    const roots = this.ownRoots(entry, at, steady);
    for (const delegation of entry.borrowed) {
      if (holdsAt(delegation.periods, at, steady) && this.lenderMayLend(delegation, at, steady)) {
        roots.add(this.graph.roles.static.get(delegation.role)!);
      }
    }
    const lasting = this.lastingStanding(roots);
    const { from, until } = steady;
    if (from !== -Infinity || until !== Infinity) return (entry.standing = { from, until, holding: lasting.holding });
    if (!entry.user.disabled && lasting.holding.barred === NOTHING_BARRED)
      entry.lastingRoles = lasting.holding.implicit.ids;
    return (entry.standing = lasting);
  }

  /** The lender must be enabled, and hold the role without anything that was lent to them. */
  lenderMayLend({ by, role }: Delegation, at: number, steady: Span = { from: at, until: at }): boolean {
    const lender = this.directory.users.get(by)!;
    const node = this.graph.roles.static.get(role)!;
    return (
      !lender.user.disabled &&
      node.role.delegable &&
      this.ofRoots(this.ownRoots(lender, at, steady)).held.roles.has(node)
    );
  }

  /** Step 3b. Names that are undeclared or not held are ignored. */
  activate(holding: Holding, names: readonly string[]): Resolution {
    const named = names.flatMap((name) => this.graph.roles.static.get(nfc(name)) ?? []);
    const chosen = inOrder(new Set(named.filter((node) => holding.held.roles.has(node))));
    const key = keyOf(chosen);
    let active = holding.chosen?.get(key);
    if (!active) {
      active = resolve(chosen, "session");
      this.account(active.roles.size);
      (holding.chosen ??= new Map()).set(key, active);
    }
    return active;
  }

  /** Those that are open to everyone are among them. */
  rootsByRule(entry: UserEntry): Set<RoleNode> {
    return this.graph.staticRules.matching(staticFacts(entry.user.id, this.directory.userValues(entry)));
  }

  private ownRoots(entry: UserEntry, at: number, steady: Span): Set<RoleNode> {
    const roots = this.rootsByRule(entry);
    for (const { layer, role, periods } of entry.memberships) {
      if (layer === "static" && holdsAt(periods, at, steady)) roots.add(this.graph.roles.static.get(role)!);
    }
    return roots;
  }

  ofRoots(roots: Iterable<RoleNode>): Holding {
    return this.lastingStanding(roots).holding;
  }

  private lastingStanding(unordered: Iterable<RoleNode>): Standing {
    const roots = inOrder(unordered);
    const key = keyOf(roots);
    const known = this.cache.byRoots.get(key);
    if (known) return known;
    const closure = reach(roots, juniorsOf);
    const held = resolve(roots, "assignment", closure);
    const isUntroubled = held.breaches.length + breachesIn(held.roles, "session").length === 0;
    const implicit = isUntroubled ? held : resolve(held.kept, "session", held.roles);
    const holding = { held, implicit, barred: barredBy(breachesIn(closure, undefined)), chosen: undefined };
    this.account(closure.size + holding.barred.size);
    const standing = { from: -Infinity, until: Infinity, holding };
    this.cache.byRoots.set(key, standing);
    return standing;
  }

  private account(roles: number): void {
    if (this.cache.roles > MOST_CACHED_ROLES) this.forget();
    this.cache.roles += roles + ENTRY_OVERHEAD;
  }

  private forget(): void {
    this.cache.byRoots.clear();
    this.cache.roles = 0;
    this.directory.forgetStandings();
  }
}

function barredBy(breaches: readonly Breach[]): ReadonlyMap<RoleNode, Breach> {
  if (breaches.length === 0) return NOTHING_BARRED;
  return new Map(
    breaches.flatMap((breach) => [...reach([breach.node.under!], seniorsOf)].map((role) => [role, breach] as const)),
  );
}
