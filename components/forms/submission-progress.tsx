"use client";

import type { Stage } from "@/lib/jobs/slices";
import { Dialog } from "../ui/dialog";
import { Progress } from "../ui/progress";
import type { Job } from "../ui/use-job";

const LABELS: Record<Stage, string> = {
  reading: "Reading the changes…",
  comparing: "Comparing each user's access…",
  storing: "Storing…",
};

/** A confirmed change offers no way out: it might be stored just as that was asked for. */
export function SubmissionProgress({ job, isConfirmed }: { job: Job; isConfirmed: boolean }) {
  const { progress, stage = "comparing" } = job;
  if (stage === "storing" || (isConfirmed && stage === "reading")) {
    return (
      <Dialog title="Making the change" description="Until all of it is stored, none of it is in force.">
        <Progress job={{ progress }} label={LABELS[stage]} />
      </Dialog>
    );
  }
  return (
    <Dialog title="Working out what this would do" onClose={job.cancel}>
      <Progress job={job} label={LABELS[stage]} />
    </Dialog>
  );
}
