import { diffPolicies, type Plan } from "../changes";
import type { Policy } from "../model";
import type { Source } from "../syntax/source";
import { MergeNotices } from "./merge-notices";
import { readPolicy } from "./read";

/** A merge changes only what its document states. Otherwise the document replaces the policy. */
export function importPlanner(source: Source, merge = false): (policy: Policy) => Plan {
  // A whole document needs nothing from the store, so its faults are found without holding up other writers.
  const whole = merge ? undefined : readPolicy(source);
  return (policy) => {
    const notices = new MergeNotices();
    const changes = diffPolicies(policy, whole ?? readPolicy(source, policy, notices));
    return { changes, notices: notices.inWords() };
  };
}
