import { z } from "zod";
import { during, inSlices } from "../jobs/slices";
import type { Operation } from "../operations/kit/operation";
import { requireMayChange, type ChangeResult } from "../operations/policy/apply-change";
import { entityOf } from "../policy/changes";
import { labelOf, labelOfMove } from "../policy/labels";
import { foldRenamesInSteps, type FoldedChange } from "../policy/renames/fold";
import type { RouteCall } from "./adapters";
import { reportImpactInSteps, type ImpactReport } from "./impact-report";
import { jobResponse } from "./jobs";
import { some, type Some } from "./some";

/** How a change from the console ended, or what its author must see before it is made. */
export type SubmissionResult =
  | { status: "done"; revision?: number; isEmpty?: boolean }
  | { status: "review"; review: ImpactReport; consequences: Some<string>; token: string; wasOvertaken: boolean };

const LONGEST_NOTE = 2000;
const MOST_CONSEQUENCES = 30;

/** The query may hold `draft`, `note`, and as `confirm` the token of a preview. */
export function changeOptionsIn(query: URLSearchParams) {
  return {
    askFirst: true,
    draft: query.get("draft") ?? undefined,
    note: query.get("note")?.slice(0, LONGEST_NOTE),
    confirm: query.get("confirm") ?? undefined,
  };
}

function consequenceInWords(change: FoldedChange): string {
  if (change.move) return `${change.move === "renamed" ? "Renames" : "Keeps"} ${labelOfMove(change)}`;
  const label = labelOf(change.kind, entityOf(change));
  if (!change.after) return `Deletes ${label}`;
  return change.before ? `Changes ${label}` : `Adds ${label}`;
}

/** Runs an operation that changes the policy, as a job that asks first where that is needed. */
export function submitChange<Input extends z.ZodObject>(
  { context, query }: RouteCall,
  operation: Operation<Input, ChangeResult>,
  input: z.input<Input>,
): Response {
  const options = changeOptionsIn(query);
  requireMayChange(context.principal, options);
  return jobResponse(async (watch): Promise<SubmissionResult> => {
    const { status, revision, pending } = await operation({ ...context, watch }, { ...input, ...options });
    if (status === "unchanged") return { status: "done", isEmpty: true };
    if (!pending?.token) return { status: "done", revision: status === "committed" ? revision : undefined };
    const { before, plan, preview, consequences, token } = pending;
    const folded = await inSlices(foldRenamesInSteps(consequences, plan.renames));
    const { first, total } = some(folded, MOST_CONSEQUENCES);
    return {
      status: "review",
      review: await inSlices(reportImpactInSteps(before, plan, preview), during("comparing", watch)),
      consequences: { first: first.map(consequenceInWords), total },
      token,
      wasOvertaken: options.confirm !== undefined,
    };
  });
}
