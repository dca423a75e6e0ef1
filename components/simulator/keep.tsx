"use client";

import { ListPlus, PencilRuler } from "lucide-react";
import { useState, type ReactNode } from "react";
import { simulatorParams, testOfRequest } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import { useDraftTarget } from "../drafts/draft-target";
import { FormDialog, Opener } from "../forms/form-dialog";
import { useSubmission, type Submission } from "../forms/use-submission";
import { TextField } from "../ui/field";
import { ProblemNotice } from "../ui/problem-notice";

interface KeepProps {
  title: string;
  description: string;
  draftName: string;
  mayGoLive: boolean;
  submissionFor(draft: string | undefined): Submission;
  onClose(): void;
  children?: ReactNode;
}

function KeepDialog({ draftName, mayGoLive, submissionFor, children, ...dialog }: KeepProps) {
  const target = useDraftTarget(draftName, mayGoLive);
  const change = useSubmission();
  async function save() {
    const chosen = await target.resolve();
    if (!chosen) return;
    const submission = submissionFor(chosen.draft);
    await change.submit({
      ...submission,
      params: { ...submission.params, draft: chosen.draft },
      onDone: dialog.onClose,
    });
  }
  const form = {
    save,
    hasEdits: false,
    isBusy: change.isBusy,
    dialog: change.dialog,
    notice: change.problem && <ProblemNotice problem={change.problem} />,
  };
  return (
    <FormDialog form={form} {...dialog}>
      {children}
      {target.fields}
    </FormDialog>
  );
}

function TestDialog({
  simulation: { request, trace, verdict, query },
  onClose,
}: {
  simulation: Simulation;
  onClose(): void;
}) {
  const [name, setName] = useState(verdict.claim.slice(0, 256));
  // A test outlives any live session, so that is kept as its roles.
  const context = trace.session.kind === "live" ? { ...request.context, session: undefined } : request.context;
  const body = {
    ...testOfRequest({ ...request, context }),
    at: trace.at,
    activeRoles: query.session === "roles" ? query.roles : trace.session.roles,
    expect: verdict.isAllowed ? "allow" : "deny",
    reason: trace.reason,
  };
  const submission = {
    edit: { action: "save", kind: "test", key: [name], was: null, body },
    title: "Save the test?",
    verb: "Save",
    done: "The test is saved",
  } satisfies Submission;
  return (
    <KeepDialog
      title="Save as a test"
      description={`It will expect this request, at this instant, to be ${verdict.isAllowed ? "allowed" : `denied with ${trace.reason}`}.`}
      draftName="New tests"
      mayGoLive
      submissionFor={() => submission}
      onClose={onClose}
    >
      <TextField label="The test's name" required maxLength={256} value={name} onValue={setName} />
    </KeepDialog>
  );
}

export function SaveAsTest({ simulation }: { simulation: Simulation }) {
  return (
    <Opener icon={ListPlus} text="Save as a test">
      {(close) => <TestDialog simulation={simulation} onClose={close} />}
    </Opener>
  );
}

export function PutInDraft({ simulation: { query, verdict } }: { simulation: Simulation }) {
  const submissionFor = (draft?: string) => ({
    url: "/api/console/suppose",
    params: simulatorParams(query),
    title: "Put it in the draft?",
    verb: "Save",
    done: "Saved",
    goTo: `/drafts/${draft}`,
  });
  return (
    <Opener icon={PencilRuler} text="Put it in a draft">
      {(close) => (
        <KeepDialog
          title="Put these changes in a draft"
          description="There you can see all that it does, and an administrator can publish it."
          draftName={verdict.claim}
          mayGoLive={false}
          submissionFor={submissionFor}
          onClose={close}
        />
      )}
    </Opener>
  );
}
