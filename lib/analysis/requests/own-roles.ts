// Which of a user's roles give the right to ask for another, or to approve.
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { RoleNode } from "../../engine/nodes";
import { periodContains } from "../../engine/periods";
import type { Period, Role } from "../../policy/model";

/** A period of a user's membership that a request gave them. */
export interface Grant {
  role: string;
  period: Period;
}

export const samePeriod = (one: Period, other: Period) => one.from === other.from && one.until === other.until;

/** What they hold without anything borrowed, and without these grants. A suspended role is not held. */
export function ownRoles(engine: Engine, entry: UserEntry, at: number, without: readonly Grant[] = []): Set<string> {
  const { holdings, graph } = engine;
  const roots: Set<RoleNode> = holdings.rootsByRule(entry);
  for (const { layer, role, periods } of entry.memberships) {
    const isLeftOut = (period: Period) =>
      without.some((grant) => grant.role === role && samePeriod(grant.period, period));
    const node = layer === "static" ? graph.roles.static.get(role) : undefined;
    if (node && periods.some((period) => periodContains(period, at) && !isLeftOut(period))) roots.add(node);
  }
  const held = holdings.of(entry, at).held.roles;
  return new Set([...holdings.ofRoots(roots).held.roles].filter((node) => held.has(node)).map(({ name }) => name));
}

/** What a user may ask for. */
export interface AskingRights<Held extends Grant = Grant> {
  mayAskFor(role: Role): boolean;
  /** Their grants of roles that they may no longer ask for. */
  lapsed: Held[];
}

/**
 * A grant counts only once it is itself backed by what they hold without it. Otherwise a role that inherits the one
 * that may ask for it, or two that may ask for each other, would keep themselves alive.
 */
export function askingRightsOf<Held extends Grant>(
  engine: Engine,
  entry: UserEntry,
  grants: readonly Held[],
  at: number,
): AskingRights<Held> {
  for (let unbacked = [...grants]; ;) {
    const held = ownRoles(engine, entry, at, unbacked);
    const mayAskFor = ({ requestable }: Partial<Role> = {}) =>
      !entry.user.disabled && !!requestable && (requestable.by?.some((name) => held.has(name)) ?? true);
    const lapsed = unbacked.filter(({ role }) => !mayAskFor(engine.graph.roles.static.get(role)?.role));
    if (lapsed.length === unbacked.length) return { mayAskFor, lapsed };
    unbacked = lapsed;
  }
}
