import { sameData } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { capitalize, count, quote } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import { changeOf, keyOfChange, type Change, type Plan } from "../changes";
import { Workspace } from "../edits/workspace";
import { labelOf, labelOfAddress, renameInWords } from "../labels";
import { joinKey, type Policy, type PolicyView } from "../model";
import { isPolicyError } from "../problems";
import { existsAt, makeRename } from "../renames/make-rename";
import { addressOf, idOfAddress, withKey, type Address, type Rename } from "../renames/rename";
import { settleChangesInSteps } from "../settle";
import { carryOver } from "./carry-over";
import { FreedNames } from "./freed-names";
import { LaterChanges, stillCounts, touchInWords } from "./later-changes";
import { hasIdentity, idOfChange, type PlanStep } from "./steps";
import { traceStep, type OwnNames, type StepTrace } from "./trace-step";

/** A step as it sits on today's policy. */
export interface FittedStep {
  /** As it was stored. */
  stored: PlanStep;
  /** The same, after following the renames since. */
  step: PlanStep;
  /** The same, as if it had been made today. Absent where it cannot be made at all. */
  renewed?: PlanStep;
  /** Why it may not be made as it stands, in words. */
  clash?: string;
}

/** How steps that were made on an earlier policy sit on this one. */
export interface Fit {
  steps: FittedStep[];
  /** What they come to together, clashing ones included. */
  changes: Change[];
  /** Why the result would be no valid policy. */
  problems: string[];
  /** Absent where there are problems. */
  plan?: Plan;
}

function clashOfChange(
  { change, since, isPaired }: PlanStep,
  current: Change["before"],
  trace: StepTrace,
  policy: PolicyView,
): string | undefined {
  const { kind, before, after } = change;
  const label = capitalize(labelOfAddress(trace.address));
  const touches = trace.touches.filter((touch) => stillCounts(touch, since));
  const [loss] = trace.losses;
  if (!after && !current) {
    // That it is gone is enough only where the log shows that it did not just move.
    const events = [...touches, ...trace.losses];
    const unexplained = events.find(
      ({ address, fate }) => fate === "renamed" || (fate === "removed" && mayHaveMoved(address)),
    );
    if (events.length > 0 && !unexplained && !isPaired) return undefined;
    const cause = unexplained ?? events[0];
    return cause ? touchInWords(cause, policy) : `${label} is no longer there.`;
  }
  if (loss) return touchInWords(loss, policy);
  if (!before && current && hasIdentity(kind)) return `${label} has been created meanwhile.`;
  const replacement = touches.find(({ fate }) => fate !== "changed");
  if (sameData(current, after) && !(replacement && hasIdentity(kind))) return undefined;
  // A grant that was taken away since must not come back, even if that was by an undo.
  const [touch] = before || hasIdentity(kind) ? touches : trace.touches;
  if (touch) return touchInWords(replacement ?? touch, policy);
  return sameData(current, before) ? undefined : `${label} has been ${before ? "changed" : "created"} meanwhile.`;
}

/** A membership or a delegation has no name of its own to change. */
function mayHaveMoved({ kind }: Address): boolean {
  return kind !== "membership" && kind !== "delegation";
}

function fitChange(space: Workspace, stored: PlanStep, trace: StepTrace, revision: number): FittedStep {
  const { kind, before, after } = stored.change;
  const { key } = trace.address;
  const hasMoved = joinKey(...key) !== keyOfChange(stored.change);
  const moved = (entity: Change["before"]) => (entity ? withKey(kind, entity, key) : undefined);
  const followed = hasMoved ? changeOf(kind, moved(before), moved(after)) : stored.change;
  const current = space.find(kind, joinKey(...key));
  const isOnlyRewritten =
    trace.touches.length > 0 && trace.touches.every(({ fate, isBesideRename }) => fate === "changed" && isBesideRename);
  const carried = current && carryOver(followed, current);
  const isCarried = carried && isOnlyRewritten && !carried.overwrites;
  const step = { ...stored, change: isCarried ? carried.change : followed };
  const clash = clashOfChange(step, current ?? null, isCarried ? { ...trace, touches: [] } : trace, space.view);
  // Even one that clashes leaves alone the fields that it never touched, in the draft's view and if it is kept.
  const renewed = {
    ...step,
    since: revision,
    change: carried?.change ?? changeOf(kind, undefined, followed.after ?? undefined),
  };
  space.set(kind, joinKey(...key), renewed.change.after ?? undefined);
  return { stored, step, renewed, clash };
}

function fitRename(space: Workspace, step: PlanStep, rename: Rename, trace: StepTrace, revision: number): FittedStep {
  const address = addressOf(rename);
  const label = capitalize(labelOfAddress(address));
  const isThere = existsAt(space.view, address);
  const ownLosses = trace.touches.filter((touch) => touch.fate !== "changed" && stillCounts(touch, step.since));
  const [loss] = [...ownLosses, ...trace.losses];
  const lossInWords = loss && touchInWords(loss, space.view);
  const made = makeRename(space, rename);
  const fitted = { stored: step, step, renewed: made && { since: revision, rename, ...made } };
  if (lossInWords) return { ...fitted, clash: lossInWords };
  if (idOfAddress(trace.address) !== idOfAddress(address))
    return { ...fitted, clash: `${label} has become ${labelOfAddress(trace.address)} meanwhile.` };
  if (!made)
    return {
      ...fitted,
      clash: isThere ? `The name ${quote(rename.to)} has been taken meanwhile.` : `${label} is no longer there.`,
    };
  const newDoubts = made.doubts.filter((doubt) => !step.doubts?.includes(doubt));
  if (newDoubts.length === 0) return fitted;
  return { ...fitted, clash: `Renaming ${renameInWords(rename)} might now change decisions. ${newDoubts.join(" ")}` };
}

/** Each step either follows what has happened since it was made, exactly, or clashes. The policy must not change meanwhile. */
export function* fitInSteps(
  policy: Policy,
  revision: number,
  stored: readonly PlanStep[],
  later: LaterChanges,
): Work<Fit> {
  const space = new Workspace(policy);
  const own: OwnNames = { renames: space.renames, created: new Set() };
  const freed = new FreedNames(space);
  const steps: FittedStep[] = [];
  yield* forEachInSteps(stored, (step) => {
    const { rename, change } = step;
    if (!change.before) own.created.add(idOfChange(change));
    const trace = traceStep(step, own, later);
    const naming = freed.checkRoles(step);
    const passedOn = freed.check(step);
    const fitted = rename ? fitRename(space, step, rename, trace, revision) : fitChange(space, step, trace, revision);
    if (passedOn) {
      fitted.clash = `${capitalize(labelOfAddress(passedOn))} was added meanwhile, and would pass to what takes that name. Revoke it first.`;
      fitted.renewed = undefined;
    } else if (naming) {
      fitted.clash = `${capitalize(labelOf("role", naming))} has come to name ${labelOfAddress(trace.address)} meanwhile, and would mean what takes that name. Change it first.`;
      fitted.renewed = undefined;
    }
    steps.push(fitted);
    if (rename) own.created.add(idOfAddress(addressOf(rename, rename.to)));
  });
  const { changes, renames, notices, doubts } = space;
  const orphans = freed
    .grantsLeft()
    .map((grant) => `${capitalize(labelOfAddress(grant))} was added meanwhile, and must be revoked first.`);
  if (orphans.length > 0) return { steps, changes, problems: orphans };
  try {
    const plan = { changes: yield* settleChangesInSteps(policy, changes), renames, notices, doubts };
    return { steps, changes, problems: [], plan };
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    return { steps, changes, problems: error.problems.map(({ message }) => message) };
  }
}

const MOST_TOLD = 5;

export const clashesOf = ({ steps }: Fit) => steps.filter(({ clash }) => clash !== undefined);

/** The plan as it would be committed. The remedy tells whoever is refused what to do about it. */
export function requireFit(fit: Fit, remedy: string): Plan {
  const reasons = [...new Set(clashesOf(fit).flatMap(({ clash }) => clash ?? []))];
  if (fit.plan && reasons.length === 0) return fit.plan;
  const all = reasons.length > 0 ? reasons : fit.problems;
  const more = all.length > MOST_TOLD ? [`And ${count(all.length - MOST_TOLD, "more thing")}.`] : [];
  const lead = reasons.length > 0 ? "The policy has moved on." : "The policy has moved on, and this no longer fits it.";
  throw new Refusal("clash", [lead, ...all.slice(0, MOST_TOLD), ...more, remedy].join(" "));
}
