import { mustGet } from "../../base/collections";
import { Refusal } from "../../base/refusal";
import { count, joinWords, quote } from "../../base/text/phrases";
import { compareText, nfc } from "../../base/text/unicode";
import { filterInSteps, finish, forEachInSteps, sortInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { describeBreach } from "../../engine/grounds";
import type { BreachTrace } from "../../engine/trace";
import type { Change } from "../../policy/changes";
import { formatInstant } from "../../rules/instant";

export interface Conflict extends BreachTrace {
  user: string;
  /** Set where the conflict starts later. */
  from?: string;
}

function conflictsOf(engine: Engine, entry: UserEntry, at: number): Conflict[] {
  const { breaches, roots } = engine.holdings.of(entry, at).held;
  return breaches.map((breach) => ({ user: entry.user.id, ...describeBreach(breach, roots) }));
}

/** Everyone who holds more of an assignment constraint's roles than it allows. */
export const currentConflicts = (engine: Engine, at: number) => finish(findConflictsInSteps(engine, at));

/** The same as work, perhaps among only some users. */
export function* findConflictsInSteps(engine: Engine, at: number, ids?: Iterable<string>): Work<Conflict[]> {
  if (![...engine.policy.constraint.values()].some(({ scope }) => scope === "assignment")) return [];
  const { users } = engine.directory;
  const conflicts: Conflict[] = [];
  const note = (entry: UserEntry | undefined) => entry && conflicts.push(...conflictsOf(engine, entry, at));
  yield* ids ? forEachInSteps(ids, (id) => note(users.get(id)), 1) : forEachInSteps(users.values(), note, 1);
  return yield* sortInSteps(conflicts, (left, right) => compareText(left.user, right.user), 1);
}

export const rolesIn = ({ paths }: BreachTrace) => paths.map((path) => path.at(-1)!);

export function isNoWorse(conflict: Conflict, earlier: Conflict[]): boolean {
  const same = earlier.find(({ constraint }) => constraint === conflict.constraint);
  return same !== undefined && rolesIn(conflict).every((role) => rolesIn(same).includes(role));
}

/** Those of the conflicts that an earlier policy did not have, or had with fewer roles. */
export function findNewConflictsInSteps(before: Engine, conflicts: Conflict[], at: number): Work<Conflict[]> {
  const isNew = (conflict: Conflict) => {
    const entry = before.directory.users.get(conflict.user);
    return !entry || !isNoWorse(conflict, conflictsOf(before, entry, at));
  };
  return filterInSteps(conflicts, isNew, 1);
}

/** The conflicts that these assignments and delegations would cause or worsen, now or later. */
export function conflictsCausedBy(engine: Engine, changes: readonly Change[], now: number): Conflict[] {
  const gaining = changes.flatMap(({ kind, after }) => {
    if (kind === "delegation" && after) return after.to;
    return kind === "membership" && after?.layer === "static" ? after.user : [];
  });
  if (gaining.length === 0) return [];
  const { users } = engine.directory;
  // Gaining a role can also wake a delegation that one has made.
  const affected = [...new Set(gaining.flatMap((id) => [id, ...(users.get(id)?.lent.map(({ to }) => to) ?? [])]))];
  const timelines = () => new Map(affected.map((id) => [id, timelineOf(engine, users.get(id), now)]));
  const before = timelines();
  const after = engine.suppose(changes, timelines);

  const caused = new Map<string, Conflict>();
  for (const id of affected) {
    const instants = [...mustGet(before, id), ...mustGet(after, id)]
      .map(({ from }) => from)
      .sort((left, right) => left - right);
    for (const instant of instants) {
      const during = (timeline: Stretch[]) => timeline.findLast(({ from }) => from <= instant)?.conflicts ?? [];
      for (const conflict of during(mustGet(after, id))) {
        const key = JSON.stringify([id, conflict.constraint]);
        if (caused.has(key) || isNoWorse(conflict, during(mustGet(before, id)))) continue;
        caused.set(key, { ...conflict, from: instant > now ? formatInstant(instant) : undefined });
      }
    }
  }
  return [...caused.values()];
}

interface Stretch {
  from: number;
  conflicts: Conflict[];
}

function timelineOf(engine: Engine, entry: UserEntry | undefined, now: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let from = now; entry && from < Infinity; from = engine.holdings.standingOf(entry, from).until) {
    stretches.push({ from, conflicts: conflictsOf(engine, entry, from) });
  }
  return stretches;
}

/** What stands in the way of a session with these roles: roles not held, and session constraints. */
export function obstaclesToActivation(engine: Engine, entry: UserEntry, roles: readonly string[], at: number) {
  const { roots, breaches } = engine.holdings.activate(engine.holdings.of(entry, at), roles);
  const held = new Set(roots.map(({ name }) => name));
  return {
    notHeld: roles.filter((name) => !held.has(nfc(name))),
    conflicts: breaches.map((breach): Conflict => ({ user: entry.user.id, ...describeBreach(breach, roots) })),
  };
}

export function conflictInWords(
  { user, constraint, form, max, paths, from }: Conflict,
  tense: "has" | "would have",
): string {
  const roles = paths.map((path) =>
    path.length > 1 ? `${quote(path.at(-1)!)} (through ${path.join(" → ")})` : quote(path[0]!),
  );
  const where = `${form === "session" ? " active" : ""}${from ? ` from ${from}` : ""}`;
  return `${quote(user)} ${tense} ${joinWords(roles)}${where}, but the constraint ${quote(constraint)} allows ${count(max, "such role")} at most.`;
}

export function conflictRefusal(conflicts: Conflict[]): Refusal {
  return new Refusal("constraint", conflicts.map((conflict) => conflictInWords(conflict, "would have")).join(" "), {
    conflicts,
  });
}
