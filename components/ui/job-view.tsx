"use client";

import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import type { Outcome } from "@/lib/console/adapters";
import { Button } from "./button";
import { Notice } from "./notice";
import { Progress } from "./progress";
import { useJob } from "./use-job";

/** Runs a job when it appears, and shows its progress, its failure or its result. Give it a key that changes with the question. */
export function JobView<Value>({
  url,
  label,
  children,
}: {
  url: string;
  label: string;
  children(value: Value): ReactNode;
}) {
  const job = useJob<Value>();
  const [outcome, setOutcome] = useState<Outcome<Value> | "cancelled">();
  const run = () => job.run(url).then((result) => setOutcome(result ?? "cancelled"));
  const start = useEffectEvent(run);
  useEffect(() => {
    const timer = setTimeout(start);
    return () => clearTimeout(timer);
  }, []);
  if (job.isRunning || !outcome)
    return (
      <div className="rounded-lg border bg-surface p-4">
        <Progress job={job} label={label} />
      </div>
    );
  if (outcome !== "cancelled" && outcome.ok) return children(outcome.value);
  return (
    <Notice kind={outcome === "cancelled" ? "info" : "error"}>
      <p>{outcome === "cancelled" ? "It was cancelled." : outcome.problem.detail}</p>
      <Button onClick={run}>Run it again</Button>
    </Notice>
  );
}
