import { Refusal } from "../base/refusal";
import { invertChanges, type Plan } from "../policy/changes";
import type { Policy } from "../policy/model";
import type { Database } from "./database";
import { requireFit } from "./drafts";
import { readPolicyChanges } from "./read-log";

/** Plans the inverse of one revision. It is refused where that would overwrite a later change. */
export async function undoPlanner(db: Database, revision: number): Promise<(policy: Policy) => Plan> {
  const isRevision = Number.isInteger(revision) && revision > 0 && revision < 2 ** 31;
  const entry = isRevision ? await db.logEntry.findUnique({ where: { revision } }) : null;
  if (!entry) throw new Refusal("not_found", "There is no such revision.");
  // Giving back a single assignment is an assignment, and is held to the constraints like one.
  const plan = {
    changes: invertChanges(await readPolicyChanges(db, entry.sequence)),
    refuseConflicts: /^(membership|delegation)\./.test(entry.action),
  };
  return (policy) => requireFit(policy, plan, `after revision ${revision}`);
}
