"use client";

import { Pickaxe } from "lucide-react";
import { useState } from "react";
import type { Outcome } from "@/lib/console/adapters";
import { withQuery } from "@/lib/console/links";
import type { MiningResult } from "@/lib/operations/imports/mine-roles";
import { mayLeave } from "../forms/use-leave-guard";
import { FileButton } from "../import/drop-zone";
import { Reading } from "../import/reading";
import { formOf, useImport } from "../import/use-import";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Notice } from "../ui/notice";
import { ProblemNotice } from "../ui/problem-notice";
import { Progress } from "../ui/progress";
import { Segments } from "../ui/segments";
import { useJob } from "../ui/use-job";
import { MinedRoles } from "./mined-roles";

type From = "policy" | "file";

const SOURCES: [From, string][] = [
  ["policy", "The live policy"],
  ["file", "A file of pairs"],
];

const HINTS: Record<From, string> = {
  policy:
    "The proposals take the place of the static roles. A role that a constraint, a pairing, a delegation or a timed assignment involves is left alone.",
  file: "Each row has a user, an object type and, unless it is “access”, an operation. The proposals are added to the policy, whose own roles all stay.",
};

export function Miner({ hasRoles, mayDraft }: { hasRoles: boolean; mayDraft: boolean }) {
  const job = useJob<MiningResult>();
  const [from, setFrom] = useState<From>(hasRoles ? "policy" : "file");
  const upload = useImport({ isForMining: true });
  const [outcome, setOutcome] = useState<Outcome<MiningResult> | "cancelled">();

  const hasFile = upload.choices.files.length > 0;
  const isReady = from === "policy" || (hasFile && upload.isCurrent && upload.inspection?.problems.length === 0);

  async function mine() {
    if (!mayLeave()) return;
    setOutcome(undefined);
    const body = from === "file" ? formOf(upload.choices) : undefined;
    setOutcome((await job.run(withQuery("/api/console/mine", { from }), body)) ?? "cancelled");
  }

  return (
    <>
      <Card>
        {job.isRunning && <Progress job={job} label="Mining roles…" />}
        <div className="space-y-2" hidden={job.isRunning}>
          <div className="flex flex-wrap items-center gap-3">
            <Segments<From> label="Mine from" value={from} options={SOURCES} onValue={setFrom} />
            {from === "file" && !hasFile && (
              <FileButton onFiles={(files) => upload.setFiles(files.slice(0, 1))}>Choose a file</FileButton>
            )}
            <Button look="primary" icon={Pickaxe} disabled={!isReady} onClick={mine}>
              Mine roles
            </Button>
          </div>
          <p className="text-xs text-muted">{HINTS[from]}</p>
          {from === "file" && hasFile && (
            <div className="max-w-4xl space-y-5 pt-3">
              <Reading state={upload} />
              {upload.job.isRunning && <Progress job={upload.job} label="Reading the file…" />}
            </div>
          )}
        </div>
      </Card>
      {outcome === "cancelled" ? (
        <Notice>It was cancelled.</Notice>
      ) : outcome?.ok ? (
        <MinedRoles mining={outcome.value} mayDraft={mayDraft} />
      ) : (
        outcome && <ProblemNotice problem={outcome.problem} />
      )}
    </>
  );
}
