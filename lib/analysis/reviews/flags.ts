// What deserves a second look in a review.
import { getOrCreate, mustGet } from "../../base/collections";
import { count, formatNumber, quoteFew } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { spanOf } from "../../engine/periods";
import { taintedBy, type Resolution } from "../../engine/resolve";
import { joinKey, type User } from "../../policy/model";
import { peerGroupOf } from "../requests/peers";
import type { Item } from "./population";

export const FLAG_LABELS = {
  unused: "unused",
  disabled: "disabled user",
  conflict: "conflict",
  moved: "changed department",
  unusual: "unlike their peers",
  new: "new",
  expired: "ran out",
};

export interface Flag {
  kind: keyof typeof FLAG_LABELS;
  words: string;
}

const FEWEST_PEERS = 3;
const RARE = 0.1;

/** How many enabled users each group of peers has, and how many of them hold each role. */
export type PeerCounts = Map<string, { size: number; holders: Map<string, number> }>;

function groupKeyOf(user: User): string | undefined {
  const group = user.disabled ? undefined : peerGroupOf(user);
  return group && joinKey(group.name, group.value);
}

export function* countPeerGroupsInSteps(engine: Engine, at: number): Work<PeerCounts> {
  const groups: PeerCounts = new Map();
  yield* forEachInSteps(engine.directory.users.values(), (entry) => {
    const key = groupKeyOf(entry.user);
    if (key === undefined) return;
    const group = getOrCreate(groups, key, () => ({ size: 0, holders: new Map<string, number>() }));
    group.size++;
    for (const { name } of engine.holdings.of(entry, at).held.roles)
      group.holders.set(name, (group.holders.get(name) ?? 0) + 1);
  });
  return groups;
}

function unusualFlag({ user }: UserEntry, role: string, isHeld: boolean, groups: PeerCounts): Flag | false {
  const group = groups.get(groupKeyOf(user) ?? "");
  if (!group) return false;
  const peers = group.size - 1;
  const holders = (group.holders.get(role) ?? 0) - Number(isHeld);
  const others = `${count(peers, "other")} with the same ${peerGroupOf(user)?.name}`;
  const words = `${holders === 0 ? "None" : `Only ${formatNumber(holders)}`} of the ${others} ${holders > 1 ? "hold" : "holds"} it.`;
  return peers >= FEWEST_PEERS && holders <= peers * RARE && { kind: "unusual", words };
}

/** Those that the policy alone shows. The logs give the others. */
export function flagsOfPolicy(engine: Engine, { user, role, periods }: Item, groups: PeerCounts, at: number): Flag[] {
  if (user === undefined) return [];
  const entry = mustGet(engine.directory.users, user);
  const node = mustGet(engine.graph.roles.static, role);
  const { held, implicit } = engine.holdings.of(entry, at);
  const { roles } = held;
  const brokenIn = ({ breaches }: Resolution) =>
    breaches.filter((breach) => taintedBy([breach]).has(node)).map((breach) => breach.node.constraint.name);
  const broken = brokenIn(held);
  const perSession = implicit === held ? [] : brokenIn(implicit);
  const flags: (Flag | false)[] = [
    entry.user.disabled && { kind: "disabled", words: "The user is disabled. Enabling them would bring it back." },
    broken.length > 0 && {
      kind: "conflict",
      words: `It is suspended by the constraint ${quoteFew(broken)}. Revoking it can bring their other roles back.`,
    },
    broken.length === 0 &&
      perSession.length > 0 && {
        kind: "conflict",
        words: `They also hold a role that ${quoteFew(perSession)} keeps out of the same session.`,
      },
    periods.every((period) => spanOf(period).until <= at) && { kind: "expired", words: "Its time has run out." },
    unusualFlag(entry, role, roles.has(node), groups),
  ];
  return flags.filter((flag) => flag !== false);
}
