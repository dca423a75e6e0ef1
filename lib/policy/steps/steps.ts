import { sameData } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { changeOf, entityOf, invertChanges, keyOfChange, type Change, type Plan } from "../changes";
import { Workspace } from "../edits/workspace";
import { joinKey, keyPartsOf, type Policy } from "../model";
import { existsAt, makeRename } from "../renames/make-rename";
import { addressOf, type Address, type Rename } from "../renames/rename";

/**
 * One part of a draft or an undo: a change, or a rename. A rename is kept as what it is and made afresh each time,
 * since the changes that it came to on one day would miss what refers to the name on another.
 */
export interface PlanStep {
  /** The revision at which it was last known to fit. */
  since: number;
  /** For a rename, only the renamed entity. */
  change: Change;
  rename?: Rename;
  /** Those that were known when the rename was made. Any other makes it clash. */
  doubts?: string[];
  /** A deletion that came with a creation of the same kind, so the two may be a rename that nobody declared. */
  isPaired?: boolean;
}

/** Two users, or two roles, with one name are not the same thing, however alike they are. */
export const hasIdentity = (kind: Address["kind"]) => kind === "user" || kind === "role";

export const idOfChange = (change: Change) => joinKey(change.kind, keyOfChange(change));

export const addressOfChange = (change: Change): Address => ({
  kind: change.kind,
  key: keyPartsOf(change.kind, entityOf(change)),
});

export function stepsOfChanges(changes: readonly Change[], since: number): PlanStep[] {
  const created = new Set(changes.filter(({ before }) => !before).map(({ kind }) => kind));
  return changes.map((change) =>
    !change.after && created.has(change.kind) ? { since, change, isPaired: true } : { since, change },
  );
}

/**
 * Takes a plan apart into its renames, and what it does beside them. The policy is the one that it was made on.
 * With `keepsFollowers`, a rule or a value that a rename reaches follows it, even where the plan had left it as it was.
 */
export function stepsOfPlan(policy: Policy, plan: Plan, since: number, { keepsFollowers = false } = {}): PlanStep[] {
  if (!plan.renames?.length) return stepsOfChanges(plan.changes, since);
  const space = new Workspace(policy);
  const renaming: PlanStep[] = [];
  for (const rename of plan.renames) {
    // The plan itself creates what this policy lacks, under its last name.
    if (!existsAt(space.view, addressOf(rename))) continue;
    const made = makeRename(space, rename);
    if (!made) throw takenNameRefusal(rename);
    renaming.push({ since, rename, ...made });
  }
  // What a rename creates and the plan does not, the plan has deleted again, so that is always taken back.
  const reverted = invertChanges(space.changes).filter(({ before, after }) => !(keepsFollowers && before && after));
  const ends = new Map(reverted.map((change) => [idOfChange(change), change]));
  for (const change of plan.changes) ends.set(idOfChange(change), change);
  const rest = [...ends.values()]
    .map((change) => changeOf(change.kind, space.find(change.kind, keyOfChange(change)), change.after ?? undefined))
    .filter(({ before, after }) => !sameData(before, after));
  return [...renaming, ...stepsOfChanges(rest, since)];
}

/** The renames come first, so none can take a name that only the plan's other changes free. */
function takenNameRefusal({ to }: Rename): Refusal {
  const remedy = "Make the deletion and the rename by hand, one at a time.";
  return new Refusal(
    "clash",
    `The name ${quote(to)} would pass from one thing to another in a single change. ${remedy}`,
  );
}
