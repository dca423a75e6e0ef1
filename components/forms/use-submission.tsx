"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { toast } from "sonner";
import { withQuery, type SearchParams } from "@/lib/console/links";
import type { SubmissionResult } from "@/lib/console/submission";
import type { ProblemDocument } from "@/lib/http/problem";
import type { Edit } from "@/lib/policy/edits/plan";
import type { Problem } from "@/lib/policy/problems";
import { ImpactDialog } from "../impact/impact-dialog";
import { useModel } from "../ui/model-context";
import { useJob } from "../ui/use-job";
import { SubmissionProgress } from "./submission-progress";

export type Submission = ({ edit: Edit } | { url: string; body?: BodyInit }) & {
  params?: SearchParams;
  /** For the review, if there is one: its heading and its button. */
  title: string;
  verb: string;
  isDestructive?: boolean;
  /** What to say once it is done, and where to go. */
  done: string;
  goTo?: string;
  onDone?(): void;
};

/** Sends a change to the server, shows its review if it needs one, and reports how it ended. Render `dialog`. */
export function useSubmission() {
  const router = useRouter();
  const { draftId } = useModel();
  const job = useJob<SubmissionResult>();
  const [problem, setProblem] = useState<ProblemDocument>();
  const [isConfirmed, setConfirmed] = useState(false);
  const [pending, setPending] = useState<{ submission: Submission; result: SubmissionResult & { status: "review" } }>();

  async function submit(submission: Submission, confirmation?: { confirm: string; note: string }) {
    setProblem(undefined);
    setConfirmed(confirmation !== undefined);
    const { url, body } =
      "edit" in submission ? { url: "/api/console/edit", body: JSON.stringify(submission.edit) } : submission;
    const outcome = await job.run(withQuery(url, { draft: draftId, ...submission.params, ...confirmation }), body);
    if (outcome?.ok && outcome.value.status === "review") return setPending({ submission, result: outcome.value });
    setPending(undefined);
    if (!outcome?.ok) return setProblem(outcome?.problem);
    toast(
      outcome.value.status === "done" && outcome.value.isEmpty
        ? "Nothing was different."
        : `${submission.done}${draftId || submission.params?.draft ? " in the draft" : ""}.`,
    );
    submission.onDone?.();
    if (submission.goTo) router.push(submission.goTo);
    else router.refresh();
  }

  let dialog = null;
  if (job.progress !== undefined) {
    dialog = <SubmissionProgress job={job} isConfirmed={isConfirmed} />;
  } else if (pending) {
    const { submission, result } = pending;
    const revisable =
      "edit" in submission
        ? { edit: submission.edit, onEdit: (edit: Edit) => submit({ ...submission, edit }) }
        : undefined;
    dialog = (
      <ImpactDialog
        {...submission}
        result={result}
        isBusy={job.isRunning}
        revisable={revisable}
        onConfirm={(note) => submit(submission, { confirm: result.token, note })}
        onClose={() => setPending(undefined)}
      />
    );
  }
  const errors = (problem?.errors ?? []) as Problem[];
  return { submit, dialog, problem, errors, isBusy: job.isRunning, dismiss: () => setProblem(undefined) };
}

export type SubmissionState = ReturnType<typeof useSubmission>;
