import { groupBy, reach } from "../../base/collections";
import { filterInSteps, forEachInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { entityOf, type Change, type Plan } from "../../policy/changes";
import type { Kind } from "../../policy/model";
import type { Rename } from "../../policy/renames/rename";
import { findConflictsInSteps, isNoWorse, type Conflict } from "./conflicts";

const AFFECTING_ANYONE: readonly Kind[] = ["attribute", "role", "constraint"];

/** The users whose roles these changes may alter. Undefined where that may be anyone. */
function* findSuspectsInSteps({ directory }: Engine, changes: readonly Change[]): Work<Set<string> | undefined> {
  if (changes.some(({ kind }) => AFFECTING_ANYONE.includes(kind))) return undefined;
  const named = new Set<string>();
  yield* forEachInSteps(changes, (change) => {
    if (change.kind === "user") named.add(entityOf(change).id);
    if (change.kind === "membership") named.add(entityOf(change).user);
    if (change.kind === "delegation") named.add(entityOf(change).to);
  });
  // Gaining a role can also wake a delegation that one has made.
  return reach(named, (id) => directory.users.get(id)?.lent.map(({ to }) => to) ?? []);
}

/** Gives the function that puts a conflict into the names that these renames leave. */
function renamerOf(renames: readonly Rename[]): (conflict: Conflict) => Conflict {
  const renamed = (kind: Rename["kind"], name: string) =>
    renames.reduce((current, rename) => (rename.kind === kind && rename.from === current ? rename.to : current), name);
  return (conflict) => ({
    ...conflict,
    user: renamed("user", conflict.user),
    constraint: renamed("constraint", conflict.constraint),
    paths: conflict.paths.map((path) => path.map((role) => renamed("staticRole", role))),
  });
}

/** Makes the changes in the engine, and gives the conflicts that they cause or worsen at this instant. */
export function* applyAndFindConflictsInSteps(
  engine: Engine,
  { changes, renames = [] }: Plan,
  at: number,
): Work<Conflict[]> {
  const suspects = yield* findSuspectsInSteps(engine, changes);
  const before = yield* findConflictsInSteps(engine, at, suspects);
  const putInForce = yield* engine.prepareInSteps(changes);
  putInForce();
  const after = yield* findConflictsInSteps(engine, at, suspects);

  const earlierOf = groupBy(before.map(renamerOf(renames)), ({ user }) => user);
  return yield* filterInSteps(after, (conflict) => !isNoWorse(conflict, earlierOf.get(conflict.user) ?? []));
}
