import { sameData } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { keyOfChange, type Change } from "../changes";
import type { Fit, FittedStep } from "./fit";
import { hasIdentity, idOfChange, type PlanStep } from "./steps";

// How a draft's steps change as it is edited.

const isSpent = ({ rename, change }: PlanStep) => !rename && sameData(change.before, change.after);

/** One that clashes, or that someone else has made already, keeps its age, so that it is judged the same way later. */
function isCurrent({ step, renewed, clash }: FittedStep): boolean {
  return (
    clash === undefined &&
    renewed !== undefined &&
    (step.rename !== undefined || sameData(renewed.change.before, step.change.before))
  );
}

/** The steps with some more at their end. Two changes to one entity become one, unless a name changes hands between them. */
export function withStepsAdded({ steps: fitted }: Fit, added: readonly PlanStep[]): PlanStep[] {
  const steps: PlanStep[] = [];
  const mergeable = new Map<string, { index: number; earlier: PlanStep }>();
  const freed = new Set<string>();
  function append(step: PlanStep, mayMerge: boolean): void {
    const { kind, after } = step.change;
    const id = idOfChange(step.change);
    // What takes a deleted user's or role's name is another, so nothing said of the one is merged with the other.
    if (step.rename || freed.delete(id)) mergeable.clear();
    if (!after && hasIdentity(kind)) freed.add(id);
    if (mayMerge && !step.rename && !freed.has(id)) mergeable.set(id, { index: steps.length, earlier: step });
    else mergeable.delete(id);
    steps.push(step);
  }
  for (const one of fitted) append(isCurrent(one) ? (one.renewed ?? one.stored) : one.stored, isCurrent(one));
  for (const step of added) {
    const known = step.rename ? undefined : mergeable.get(idOfChange(step.change));
    if (known)
      steps[known.index] = { ...step, change: { ...step.change, before: known.earlier.change.before } as Change };
    else append(step, false);
  }
  return steps.filter((step) => !isSpent(step));
}

/** Drops one step, or keeps it in spite of its clash by making it start from what is live now. */
export function withStepSettled({ steps }: Fit, index: number, choice: "keep" | "drop"): PlanStep[] {
  const settled = steps[index];
  if (!settled) throw new Refusal("not_found", "The draft has no such change.");
  const stored = steps.map((fitted) => fitted.stored);
  if (choice === "drop") return stored.toSpliced(index, 1);
  if (!settled.renewed) throw new Refusal("clash", `${settled.clash} It cannot be kept as it is.`);
  return stored.with(index, { ...settled.renewed, isPaired: undefined }).filter((step) => !isSpent(step));
}

/** Published together, a deletion and a creation of one id would look like an edit, and the newcomer would keep the leaver's sessions. */
export function refuseReusedIds({ steps }: Fit, added: readonly PlanStep[]): void {
  const deleted = new Set(
    steps.flatMap(({ step: { change } }) => (change.kind === "user" && !change.after ? keyOfChange(change) : [])),
  );
  for (const { change, rename } of added) {
    if (change.kind !== "user" || !change.after || (change.before && !rename) || !deleted.has(change.after.id))
      continue;
    const remedy = "Publish the deletion first, or drop it from the draft.";
    throw new Refusal(
      "clash",
      `This draft deletes the user ${quote(change.after.id)}, so it cannot give that id to another. ${remedy}`,
    );
  }
}
