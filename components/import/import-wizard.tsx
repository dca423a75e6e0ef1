"use client";

import { FileText } from "lucide-react";
import { useState, type ReactNode } from "react";
import { count, joinFew } from "@/lib/base/text/phrases";
import { isTableKind, type Mode } from "@/lib/formats/kinds";
import { useSubmission } from "../forms/use-submission";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { ProblemNotice } from "../ui/problem-notice";
import { Progress } from "../ui/progress";
import { ColumnMap } from "./column-map";
import { DropZone, FileButton } from "./drop-zone";
import { FileProblems, Remarks } from "./findings";
import { ModeChoice } from "./mode-choice";
import { Questions } from "./questions";
import { ReadingOptions } from "./reading-options";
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

function Step({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="space-y-3">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </section>
  );
}

function Steps({ state }: { state: ImportState }) {
  const { choices, inspection, failure, job, isCurrent } = state;
  const change = useSubmission();
  const [chosenMode, setMode] = useState<Mode>("merge");
  const { kind, layout, forecasts = {}, problems = [] } = inspection ?? {};
  const mode = forecasts[chosenMode] ? chosenMode : "merge";
  const forecast = forecasts[mode];
  const names = joinFew(choices.files.map(({ name }) => name));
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
      <div className="flex flex-wrap items-center gap-2">
        <p className="flex min-w-0 flex-1 basis-48 items-center gap-2">
          <FileText size={16} className="shrink-0 text-muted" aria-hidden />
          <span className="min-w-0 font-medium wrap-anywhere">{names}</span>
          {layout && <span className="shrink-0 text-muted">{count(layout.rowCount, "row")}</span>}
        </p>
        {(kind === "casbin" || kind === "keycloak" || kind === "gcp") && (
          <FileButton onFiles={(more) => state.setFiles([...choices.files, ...more])}>Add a file</FileButton>
        )}
        <Button onClick={() => state.setFiles([])}>Start over</Button>
      </div>
      {failure && <ProblemNotice problem={failure} />}
      {inspection && (
        <Step title="What was recognised">
          <ReadingOptions state={state} />
          <Questions state={state} />
          <FileProblems problems={problems.filter(({ question }) => !question)} />
          <Remarks kind="info" title="How it was read" items={inspection.notes} />
          <Remarks kind="warning" title="Left out" items={inspection.leftOut} />
        </Step>
      )}
      {kind && isTableKind(kind) && layout && (
        <Step title="Columns">
          <ColumnMap kind={kind} columns={layout.columns} state={state} />
        </Step>
      )}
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
