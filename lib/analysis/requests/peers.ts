import { own } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { User } from "../../policy/model";

/** Peers share the first of these attributes that the user has. */
const SHARED_ATTRIBUTES = ["manager", "department"];

export interface Peers {
  /** The attribute that they share. Without one, they are all the other enabled users. */
  share?: string;
  total: number;
  holders: number;
}

export function peerGroupOf({ attributes }: User): { name: string; value: string } | undefined {
  for (const name of SHARED_ATTRIBUTES) {
    const value = own(attributes, name);
    if (typeof value === "string") return { name, value };
  }
  return undefined;
}

/** How many of a user's peers hold a static role. */
export function* countPeersInSteps(engine: Engine, user: User, role: string, at: number): Work<Peers> {
  const group = peerGroupOf(user);
  const peers: Peers = { share: group?.name, total: 0, holders: 0 };
  function note(entry: UserEntry): void {
    if (entry.user.disabled || entry.user.id === user.id) return;
    if (group && own(entry.user.attributes, group.name) !== group.value) return;
    const node = engine.graph.roles.static.get(role);
    peers.total++;
    if (node && engine.holdings.of(entry, at).held.roles.has(node)) peers.holders++;
  }
  yield* forEachInSteps(engine.directory.users.values(), note);
  return peers;
}
