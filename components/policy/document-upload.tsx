"use client";

import { useState } from "react";
import { useProposal } from "../forms/use-proposal";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { ProblemNotice } from "../ui/problem-notice";

export function DocumentUpload() {
  const proposal = useProposal();
  const [file, setFile] = useState<File>();
  const send = (merge: boolean) =>
    proposal.submit({
      url: "/api/console/document",
      body: file,
      params: { merge: String(merge) },
      title: merge ? "Merge this file into the policy?" : "Replace the whole policy with this file?",
      verb: merge ? "Merge" : "Replace",
      done: "Imported",
    });
  return (
    <Card title="Import" hint="You see what it would do before anything is stored." className="max-w-3xl">
      <div className="space-y-3">
        <input type="file" aria-label="Policy document" onChange={(event) => setFile(event.target.files?.[0])} />
        <div className="flex gap-2">
          <Button look="primary" disabled={!file || proposal.isBusy} onClick={() => send(true)}>
            Merge
          </Button>
          <Button disabled={!file || proposal.isBusy} onClick={() => send(false)}>
            Replace
          </Button>
        </div>
        {proposal.problem && <ProblemNotice problem={proposal.problem} />}
      </div>
      {proposal.dialog}
    </Card>
  );
}
