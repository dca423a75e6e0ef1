"use client";

import { useState } from "react";
import { takesSeveralFiles, type Mode } from "@/lib/formats/kinds";
import { useSubmission } from "../forms/use-submission";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { ProblemNotice } from "../ui/problem-notice";
import { Progress } from "../ui/progress";
import { DropZone, FileButton } from "./drop-zone";
import { FileProblems, Remarks } from "./findings";
import { ModeChoice } from "./mode-choice";
import { namesOf, Reading, Step } from "./reading";
import { formOf, useImport, type ImportState } from "./use-import";

export function ImportWizard() {
  const state = useImport();
  const { files } = state.choices;
  return (
    <Card
      title="Import"
      hint="You see what it would do first. Then all of it is stored, or nothing."
      className="max-w-4xl"
    >
      {files.length === 0 ? <DropZone onFiles={state.setFiles} /> : <Steps state={state} />}
    </Card>
  );
}

function Steps({ state }: { state: ImportState }) {
  const { choices, inspection, failure, job, isCurrent } = state;
  const change = useSubmission();
  const [chosenMode, setMode] = useState<Mode>("merge");
  const { kind, forecasts = {}, problems = [] } = inspection ?? {};
  const mode = forecasts[chosenMode] ? chosenMode : "merge";
  const forecast = forecasts[mode];
  const names = namesOf(state);
  const preview = () =>
    change.submit({
      url: "/api/console/import",
      body: formOf({ ...choices, kind }),
      params: { mode },
      title: `Import ${names}?`,
      verb: "Import",
      isDestructive: forecast!.losses.length > 0,
      done: `Imported ${names}`,
      onDone: () => state.setFiles([]),
    });

  return (
    <div className="space-y-5">
      <Reading state={state}>
        {kind && takesSeveralFiles(kind) && (
          <FileButton onFiles={(more) => state.setFiles([...choices.files, ...more])}>Add a file</FileButton>
        )}
      </Reading>
      {kind && forecast && (
        <Step title="How to import">
          <ModeChoice kind={kind} forecasts={forecasts} mode={mode} onMode={setMode} />
          <Remarks kind="info" title="What to expect" items={forecast.notices} />
          <FileProblems problems={forecast.problems} />
        </Step>
      )}
      {change.problem && <ProblemNotice problem={change.problem} />}
      {job.isRunning ? (
        <Progress job={job} label="Reading the file…" />
      ) : (
        <div className="flex flex-wrap items-center justify-end gap-3">
          {problems.length > 0 && <p className="text-muted">Settle what is marked above to go on.</p>}
          {(!isCurrent || failure) && <Button onClick={state.retry}>Read it again</Button>}
          <Button look="primary" disabled={!isCurrent || !forecast?.tallies.length || change.isBusy} onClick={preview}>
            Preview the impact
          </Button>
        </div>
      )}
      {change.dialog}
    </div>
  );
}
