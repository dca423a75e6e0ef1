"use client";

import { ShieldCheck } from "lucide-react";
import { useState } from "react";
import { count } from "@/lib/base/text/phrases";
import { withQuery } from "@/lib/console/links";
import type { Verification } from "@/lib/store/verify";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { TextField } from "../ui/field";
import { JobView } from "../ui/job-view";
import { Notice } from "../ui/notice";
import { Snippet } from "../ui/snippet";

function Result({ ok, entries, revision, problem, hadHead }: Verification & { hadHead: boolean }) {
  if (!ok)
    return (
      <Notice kind="error" title="Verification failed">
        {problem!.message}
      </Notice>
    );
  return (
    <Notice kind="success" title="The log is intact">
      The chain of {count(entries, "entry", "entries")} holds, and replaying it up to revision {revision} gives just
      what the tables hold.{hadHead && " The hash that you gave is in it."}
    </Notice>
  );
}

export function VerifyLog({ headHash }: { headHash: string }) {
  const [head, setHead] = useState("");
  const [run, setRun] = useState<{ head: string; number: number }>();
  return (
    <div className="max-w-3xl space-y-4">
      <Card title="Verify the log" hint="Checks each entry's hash, and that the tables equal the replayed log.">
        <form
          className="flex flex-wrap items-end gap-2"
          onSubmit={(event) => (event.preventDefault(), setRun({ head: head.trim(), number: (run?.number ?? 0) + 1 }))}
        >
          <TextField
            label="A head hash that you noted earlier (optional)"
            className="flex-1 basis-72"
            spellCheck={false}
            value={head}
            onValue={setHead}
          />
          <Button type="submit" look="primary" icon={ShieldCheck}>
            Verify
          </Button>
        </form>
      </Card>
      {run && (
        <JobView<Verification>
          key={run.number}
          url={withQuery("/api/console/verify", { head: run.head || undefined })}
          label="Verifying…"
        >
          {(result) => <Result {...result} hadHead={run.head !== ""} />}
        </JobView>
      )}
      <Card
        title="The head hash"
        hint="It stands for the whole log so far. Keep a copy somewhere that this server's operators cannot reach."
      >
        <Snippet label="the head hash" text={headHash} />
      </Card>
      <Card title="What this does not protect against">
        <ul className="list-disc space-y-1 pl-4">
          <li>
            Someone who owns the database can rewrite the log and the tables together, with new hashes. Only a head hash
            kept elsewhere shows that, and only for the entries up to it.
          </li>
          <li>They can also append a well-formed entry in anyone&apos;s name: entries are hashed, and not signed.</li>
          <li>A change made with a stolen password or key is logged like any other.</li>
          <li>Accounts, keys, sessions, drafts and the decision log are not compared with the log.</li>
        </ul>
      </Card>
    </div>
  );
}
