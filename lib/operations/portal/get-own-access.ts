import { z } from "zod";
import { accessInWords, accessOf, permissionsInReach, rolesBehind } from "../../analysis/access/effective";
import { describerFor, staticRolesOf } from "../../analysis/access/role-holders";
import { UNCONDITIONAL } from "../../analysis/access/ways";
import type { UserEntry } from "../../engine/directory";
import { spanOf } from "../../engine/periods";
import type { Ground } from "../../engine/trace";
import { GrantOrigins } from "../../governance/requests/origins";
import { spanInWords } from "../../governance/requests/words";
import type { Policy } from "../../policy/model";
import { DAY } from "../../rules/instant";
import { readGrantsOf } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { FOR_A_PAGE, openVisit, type Visit } from "./visit";

const SOON = 14 * DAY;

/** What stands in quotes is someone's own text, and stays as it is. */
const addressedToThem = (words: string) =>
  words.replace(/(“[^”]*”)|the user's/g, (_, quoted?: string) => quoted ?? "your");

/** Undefined for a way that does not hold, and is not still to come. */
function groundInWords(policy: Policy, ground: Ground, now: number): string | undefined {
  const isComing = "period" in ground && spanOf(ground.period).from > now;
  if (!ground.holds && !isComing) return undefined;
  switch (ground.kind) {
    case "assigned":
      return ground.origin?.words ?? `assigned to you ${spanInWords(policy, ground.period, now)}`.trim();
    case "delegated":
      return `lent by ${ground.byName} ${spanInWords(policy, ground.period, now)}`;
    case "rule":
      return `because ${addressedToThem(ground.rule.words)}`;
    case "inherited":
      return `comes with ${ground.senior}`;
    default:
      return "everyone has it";
  }
}

/** When the user stops holding a role, if that is soon. */
function endOfRole({ engine, now }: Visit, entry: UserEntry, name: string): number | undefined {
  const holds = (at: number) => [...engine.holdings.of(entry, at).held.roles].some((node) => node.name === name);
  if (!holds(now)) return undefined;
  for (let at = now; at < now + SOON; at = engine.holdings.standingOf(entry, at).until) if (!holds(at)) return at;
  return undefined;
}

function rolesOf(visit: Visit, entry: UserEntry, origins: GrantOrigins) {
  const { engine, now } = visit;
  const describe = describerFor(engine, entry, now);
  const roles = staticRolesOf(engine, entry, now).map((node) => {
    const { name, state, grounds, suspendedBy } = describe(node);
    const explained = origins.explain(entry.user.id, name, grounds, now);
    const isTimed = grounds.some((ground) => ground.holds && "period" in ground);
    return {
      name,
      description: node.role.description,
      isRequestable: node.role.requestable !== undefined,
      isHeld: state === "active" || state === "inactive",
      suspendedBy: suspendedBy.map(({ constraint }) => constraint),
      why: explained.flatMap((ground) => groundInWords(engine.policy, ground, now) ?? []),
      endsAt: isTimed ? endOfRole(visit, entry, name) : undefined,
    };
  });
  return roles.filter(({ why }) => why.length > 0);
}

function permissionsOf({ engine, now }: Visit, entry: UserEntry) {
  return permissionsInReach(engine, entry, now).map((permission) => {
    const access = accessOf(engine, entry, permission, now);
    const words = accessInWords(engine, access, now);
    return {
      type: permission.type,
      operation: permission.operation,
      isBlocked: access.state === "blocked",
      conditions: words === UNCONDITIONAL ? undefined : words,
      roles: rolesBehind(engine, access, now),
    };
  });
}

/** What I can do and why, and what ends soon. */
export const getOwnAccess = defineOperation({
  permission: "portal.read",
  input: z.object({}),
  output: FOR_A_PAGE,
  async work(context) {
    const visit = await openVisit(context);
    const { db, engine, person, now } = visit;
    const grants = await readGrantsOf(db, person.user === undefined ? [] : [person.user], now);
    const entry = engine.directory.users.get(person.user ?? "");
    if (!entry) return { roles: [], permissions: [] };
    const origins = new GrantOrigins(engine.policy, grants, true);
    return { roles: rolesOf(visit, entry, origins), permissions: permissionsOf(visit, entry) };
  },
});
