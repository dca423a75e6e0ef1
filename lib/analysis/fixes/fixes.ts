import { own } from "../../base/json";
import { nfc } from "../../base/text/unicode";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { inspect } from "../../engine/evaluate";
import { sentProperties } from "../../engine/facts";
import { findObject, type StoredObject } from "../../policy/model";
import { MoveFinder, type Move, type Scenario } from "./moves";
import { ObjectGroups } from "./opened-objects";
import { shortlist } from "./ranking";
import { findSideEffectsInSteps, NO_SIDE_EFFECTS, type SideEffects } from "./side-effects";
import { Trials } from "./trials";
import { sideEffectsInWords } from "./words";

export interface Fix extends SideEffects {
  moves: Move[];
  /** It sends other values than the object is known to have. */
  asksAboutAnotherObject: boolean;
  /** The side effects, as sentences. */
  effects: string[];
}

export interface Fixes {
  fixes: Fix[];
  /** Whether there may be others that were not tried, or are not listed. */
  isCutShort: boolean;
}

const MOST_RUNS = 600;
const MOST_MOVES = 7;

const keyOf = (moves: Move[]) =>
  moves
    .map((move) => JSON.stringify(move))
    .sort()
    .join();

/** A later move replaces an earlier one that sets the same thing. */
function combined(moves: Move[]): Move[] {
  const targetOf = (move: Move) =>
    "scope" in move ? `${move.scope}.${move.name}` : "layer" in move ? `${move.layer} ${move.name}` : move.kind;
  return [...new Map(moves.map((move) => [targetOf(move), move])).values()];
}

/** Breadth first, each set of moves being led by what stops the request next. */
function* searchInSteps(engine: Engine, trials: Trials): Work<{ found: Move[][]; isCutShort: boolean }> {
  const finder = new MoveFinder(engine);
  const queue = new Map<string, Move[]>([["", []]]);
  const found = new Map<string, Move[]>();
  let runs = 0;
  for (const moves of queue.values()) {
    if (++runs > MOST_RUNS) break;
    const options = trials.within(moves, (moved) => {
      const { reason, admitted } = inspect(engine, moved.request, moved.circumstances);
      return reason ? finder.optionsFor(reason, moved, admitted) : "allowed";
    });
    if (options === "allowed") {
      const fewest = trials.withoutNeedless(moves);
      if (fewest.length > 0 && trials.isSound(fewest)) found.set(keyOf(fewest), fewest);
    } else {
      for (const option of options ?? []) {
        const next = combined([...moves, ...option]);
        if (next.length <= MOST_MOVES && !queue.has(keyOf(next))) queue.set(keyOf(next), next);
      }
    }
    yield runs / Math.min(MOST_RUNS, queue.size);
  }
  return { found: [...found.values()], isCutShort: finder.isCutShort || runs > MOST_RUNS };
}

function overridesObject({ policy }: Engine, { request }: Scenario, move: Move): boolean {
  if (move.kind !== "send" || move.scope !== "object") return false;
  const stored = findObject(policy, nfc(request.resource.type), nfc(request.resource.id));
  const known = own(sentProperties(request, "object"), move.name) ?? own(stored?.attributes, move.name);
  return known !== undefined;
}

/**
 * The smallest changes that would allow a denied request, those that open least coming first.
 * Give it an engine of its own, focused on the user, and the stored objects of the whole policy.
 */
export function* findFixesInSteps(engine: Engine, scenario: Scenario, objects: readonly StoredObject[]): Work<Fixes> {
  const { request, circumstances } = scenario;
  const trials = new Trials(engine, scenario);
  const { found, isCutShort } = yield* searchInSteps(engine, trials);

  const permission = { type: nfc(request.resource.type), operation: nfc(request.action.name) };
  const target = { userId: trials.userId, permission, objectId: nfc(request.resource.id) };
  const viewpoint = { at: circumstances.at, chosen: circumstances.activeRoles ?? circumstances.session?.roles };
  const groups = new ObjectGroups(engine, objects);
  const fixes: Fix[] = [];
  for (const moves of found) {
    const changes = trials.changesOf(moves) ?? [];
    const sideEffects =
      changes.length === 0
        ? NO_SIDE_EFFECTS
        : yield* findSideEffectsInSteps({ ...viewpoint, before: engine, after: engine.fork(changes) }, target, groups);
    fixes.push({
      moves,
      ...sideEffects,
      asksAboutAnotherObject: moves.some((move) => overridesObject(engine, scenario, move)),
      effects: sideEffectsInWords(sideEffects, permission),
    });
  }
  const listed = shortlist(fixes);
  return { fixes: listed, isCutShort: isCutShort || listed.length < fixes.length };
}
