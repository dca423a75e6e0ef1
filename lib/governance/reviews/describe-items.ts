// Sets each item of a new review against the policy and the two logs.
import { permissionsOfAll } from "../../analysis/access/ways";
import { countPeerGroupsInSteps, flagsOfPolicy, type Flag } from "../../analysis/reviews/flags";
import type { Item } from "../../analysis/reviews/population";
import { getOrCreate, mustGet, reach } from "../../base/collections";
import { quote } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type PermissionNode } from "../../engine/nodes";
import { inSlices } from "../../jobs/slices";
import { findAttribute, joinKey, settingsOf } from "../../policy/model";
import { formatDay } from "../../policy/time-words";
import { formatInstant } from "../../rules/instant";
import { ruleInWords } from "../../rules/words";
import type { Transaction } from "../../store/database";
import { readAllGrants, readMoves, readUses, type LoggedGrant } from "../../store/reviews/log-facts";
import { readLastReviews } from "../../store/reviews/records";
import { nameOf } from "../people";
import type { ItemFacts } from "./facts";

const MOST_HOLDERS_NAMED = 200;

const keyOfGrant = ({ role, user = "", lender }: Item) =>
  lender === undefined ? joinKey("membership", "static", role, user) : joinKey("delegation", role, lender, user);

/** Gives a function from an item to its facts, and how far back the decision log reaches. */
export async function itemDescriber(db: Transaction, engine: Engine, revision: number, items: Item[], now: number) {
  const { policy, graph } = engine;
  const users = [...new Set(items.flatMap(({ user, holders }) => user ?? holders))];
  const grants = await readAllGrants(db, [...new Set(items.map(({ role }) => role))], revision);
  const moves = findAttribute(policy, "user", "department") ? await readMoves(db, users, revision) : undefined;
  const uses = await readUses(db, users, revision);
  const lastReviews = await readLastReviews(db);
  const peerGroups = await inSlices(countPeerGroupsInSteps(engine, now));
  const given = new Map<string, Set<PermissionNode | undefined>>();
  const permissionsOf = (role: string) =>
    getOrCreate(given, role, () => permissionsOfAll(engine, reach([mustGet(graph.roles.static, role)], juniorsOf)));

  /** Of anything that the role gives. Another role may have allowed it too. */
  function lastUseOf({ role, user, holders }: Item): number | undefined {
    let last: number | undefined;
    for (const id of user === undefined ? holders : [user])
      for (const { type, operation, at } of uses.byUser.get(id) ?? [])
        if (permissionsOf(role).has(graph.findPermission(type, operation))) last = Math.max(last ?? 0, at.getTime());
    return last;
  }

  function flagsOfLogs({ role, user = "" }: Item, grant: LoggedGrant | undefined, lastUse: number | undefined): Flag[] {
    const move = moves?.get(user);
    const isUnused = lastUse === undefined && permissionsOf(role).size > 0;
    const since = uses.since && formatDay(uses.since, settingsOf(policy).timezone);
    const flags: (Flag | false | undefined)[] = [
      since !== undefined &&
        isUnused && { kind: "unused", words: `The decision log, which starts on ${since}, shows no use.` },
      move &&
        grant &&
        move.sequence > grant.sequence && {
          kind: "moved",
          words: `They have left ${quote(move.former)} since it was granted.`,
        },
      grant &&
        grant.sequence > (lastReviews.get(role) ?? Infinity) && {
          kind: "new",
          words: "It was granted or changed since the last review.",
        },
    ];
    return flags.filter((flag) => !!flag);
  }

  function describe(item: Item): ItemFacts {
    const { role, basis, user, lender, periods, holders } = item;
    const grant = user === undefined ? undefined : grants.get(keyOfGrant(item));
    const lastUse = lastUseOf(item);
    const { rule } = mustGet(graph.roles.static, role);
    return {
      role,
      user,
      lender,
      lenderName: lender && nameOf(policy, lender),
      periods,
      rule: basis === "rule" ? rule && ruleInWords(rule.expression) : undefined,
      ...(user === undefined && {
        holderCount: holders.length,
        firstHolders: holders.slice(0, MOST_HOLDERS_NAMED).map((id) => nameOf(policy, id)),
      }),
      granted: grant && {
        by: grant.actor,
        at: formatInstant(+grant.at),
        sequence: grant.sequence,
        note: grant.note ?? undefined,
      },
      lastUsedAt: lastUse === undefined ? undefined : formatInstant(lastUse),
      flags: [...flagsOfPolicy(engine, item, peerGroups, now), ...flagsOfLogs(item, grant, lastUse)],
    };
  }
  return { describe, usesSince: uses.since };
}
