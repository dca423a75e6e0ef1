import { mustGet } from "../../base/collections";
import { count, joinFew, quote, someInWords } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { Plan } from "../../policy/changes";
import { displayName, type Role, type User } from "../../policy/model";

/** Where more is created at once, as by an import, the rows tell it better. */
const MOST_TOLD = 3;
const MOST_NAMED = 8;

function rolesOfNewUser(engine: Engine, user: User): string[] {
  const byRule = engine.holdings.rootsByRule(mustGet(engine.directory.users, user.id));
  const names = [...byRule].map(({ name }) => quote(name));
  if (names.length === 0) return [];
  const roles = `${names.length === 1 ? "role" : "roles"} ${joinFew(names, MOST_NAMED)}`;
  return [`${displayName(user)} gets the ${roles} by rule, with no assignment.`];
}

function* holdersOfNewRoleInSteps(engine: Engine, role: Role, at: number): Work<string[]> {
  if (role.layer !== "static" || !(role.everyone || role.rule)) return [];
  const node = mustGet(engine.graph.roles.static, role.name);
  const holders = { first: [] as string[], total: 0 };
  function note(entry: UserEntry): void {
    if (entry.user.disabled || !engine.holdings.of(entry, at).held.roles.has(node)) return;
    holders.total++;
    if (holders.first.length < MOST_NAMED) holders.first.push(displayName(entry.user));
  }
  yield* forEachInSteps(engine.directory.users.values(), note, 1);
  if (holders.total === 0) return [`Nobody gets ${quote(role.name)} yet.`];
  return [`${count(holders.total, "user gets", "users get")} ${quote(role.name)} at once: ${someInWords(holders)}.`];
}

/** Which roles a new user gets, and who gets a new role, where nobody chose that by name. As sentences. */
export function* findNewHoldingsInSteps(after: Engine, { changes, renames }: Plan, at: number): Work<string[]> {
  const created = changes.filter(({ kind, before }) => !before && (kind === "user" || kind === "role"));
  if (renames?.length || created.length > MOST_TOLD) return [];
  const told: string[] = [];
  for (const change of created) {
    if (change.kind === "user" && change.after) told.push(...rolesOfNewUser(after, change.after));
    if (change.kind === "role" && change.after) told.push(...(yield* holdersOfNewRoleInSteps(after, change.after, at)));
  }
  return told;
}
