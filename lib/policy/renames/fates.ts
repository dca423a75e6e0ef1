import { remainsAfter, type Plan } from "../changes";
import { joinKey, type Policy } from "../model";
import { finalNames } from "./rename";

/** What a plan does to the users, or the static roles, that there were before it. Both go by their old names. */
export interface Fates {
  moved: Map<string, string>;
  gone: Set<string>;
}

export function fatesOf(policy: Policy, { changes, renames = [] }: Plan, of: "user" | "staticRole"): Fates {
  const kind = of === "user" ? "user" : "role";
  const keyOf = (name: string) => (of === "user" ? name : joinKey("static", name));
  const renamed = finalNames(renames, of);
  const fates: Fates = { moved: new Map(), gone: new Set() };
  for (const change of changes) {
    if (change.after || change.kind !== kind) continue;
    if (change.kind === "user" && change.before) fates.gone.add(change.before.id);
    if (change.kind === "role" && change.before?.layer === "static") fates.gone.add(change.before.name);
  }
  // A new name may be that of something which is deleted in the same plan.
  for (const to of renamed.values()) if (policy[kind].has(keyOf(to))) fates.gone.add(to);
  for (const [from, to] of renamed) {
    if (!policy[kind].has(keyOf(from))) continue;
    if (remainsAfter(policy, changes, kind, keyOf(to))) fates.moved.set(from, to);
    else fates.gone.add(from);
  }
  for (const from of fates.moved.keys()) fates.gone.delete(from);
  return fates;
}
