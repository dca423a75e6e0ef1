"use client";

import { Pickaxe } from "lucide-react";
import { useState } from "react";
import type { Outcome } from "@/lib/console/adapters";
import { withQuery } from "@/lib/console/links";
import type { FileProblem } from "@/lib/formats/report";
import type { ProblemDocument } from "@/lib/http/problem";
import type { MiningResult } from "@/lib/operations/imports/mine-roles";
import { mayLeave } from "../forms/use-leave-guard";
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
  const [file, setFile] = useState<File>();
  const [outcome, setOutcome] = useState<Outcome<MiningResult> | "cancelled">();

  async function mine(encoding?: string) {
    if (!mayLeave()) return;
    setOutcome(undefined);
    const url = withQuery("/api/console/mine", { from, encoding });
    setOutcome((await job.run(url, from === "file" ? file : undefined)) ?? "cancelled");
  }

  return (
    <>
      <Card>
        {job.isRunning && <Progress job={job} label="Mining roles…" />}
        <div className="space-y-2" hidden={job.isRunning}>
          <div className="flex flex-wrap items-center gap-3">
            <Segments<From> label="Mine from" value={from} options={SOURCES} onValue={setFrom} />
            <input
              type="file"
              aria-label="File of pairs"
              hidden={from !== "file"}
              className="max-w-full file:mr-3 file:h-8 file:rounded-md file:border file:border-edge file:px-3 file:font-medium"
              onChange={(event) => setFile(event.target.files?.[0])}
            />
            <Button look="primary" icon={Pickaxe} disabled={from === "file" && !file} onClick={() => mine()}>
              Mine roles
            </Button>
          </div>
          <p className="text-xs text-muted">{HINTS[from]}</p>
        </div>
      </Card>
      {outcome === "cancelled" ? (
        <Notice>It was cancelled.</Notice>
      ) : outcome?.ok ? (
        <MinedRoles mining={outcome.value} mayDraft={mayDraft} />
      ) : (
        outcome && <Failure problem={outcome.problem} onEncoding={mine} />
      )}
    </>
  );
}

function Failure({ problem, onEncoding }: { problem: ProblemDocument; onEncoding(encoding: string): void }) {
  const errors = problem.errors as FileProblem[] | undefined;
  const question = errors?.find(({ question }) => question?.option === "encoding")?.question;
  if (!question) return <ProblemNotice problem={problem} />;
  return (
    <Notice kind="warning" title={question.text}>
      <div className="flex flex-wrap gap-2">
        {Object.entries(question.choices).map(([encoding, meaning]) => (
          <Button key={encoding} className="max-w-full" onClick={() => onEncoding(encoding)}>
            <span className="truncate">{meaning}</span>
          </Button>
        ))}
      </div>
    </Notice>
  );
}
