import type { Plan } from "../changes";
import type { Policy, User } from "../model";
import { finalNames } from "./rename";

/** Each user whom a plan alters or renames, as they were in this policy and as they will be. */
export function* alteredUsers(
  policy: Policy,
  { changes, renames = [] }: Plan,
): Iterable<{ before: User; after: User }> {
  const renamed = finalNames(renames, "user");
  const formerIds = new Map([...renamed].map(([from, to]) => [to, from]));
  for (const { kind, after } of changes) {
    if (kind !== "user" || !after) continue;
    // An id that was renamed away, and is there all the same, is a new user's.
    const formerId = formerIds.get(after.id) ?? (renamed.has(after.id) ? undefined : after.id);
    const before = formerId === undefined ? undefined : policy.user.get(formerId);
    if (before) yield { before, after };
  }
}
