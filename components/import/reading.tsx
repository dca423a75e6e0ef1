"use client";

import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import { count, joinFew } from "@/lib/base/text/phrases";
import { isTableKind } from "@/lib/formats/kinds";
import { SHAPES } from "@/lib/formats/table/layout";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { ProblemNotice } from "../ui/problem-notice";
import { ColumnMap } from "./column-map";
import { FileProblems, Remarks } from "./findings";
import { MarkMeanings, StatusMeanings } from "./meanings";
import { Questions } from "./questions";
import { ReadingOptions } from "./reading-options";
import type { ImportState } from "./use-import";

export function Step({ title, hint, children }: { title: string; hint?: string; children: ReactNode }) {
  return (
    <section className="space-y-3">
      <div>
        <h3 className="font-semibold">{title}</h3>
        {hint && <p className="text-xs text-muted">{hint}</p>}
      </div>
      {children}
    </section>
  );
}

export const namesOf = ({ choices }: ImportState) => joinFew(choices.files.map(({ name }) => name));

/** How the files are read, with a way to change each part of that. The children are further buttons. */
export function Reading({ state, children }: { state: ImportState; children?: ReactNode }) {
  const { inspection, failure } = state;
  const { kind, layout, problems = [] } = inspection ?? {};
  const isOfUsers = kind === "users";
  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <p className="flex min-w-0 flex-1 basis-48 items-center gap-2">
          <FileText size={16} className="shrink-0 text-muted" aria-hidden />
          <span className="min-w-0 font-medium wrap-anywhere">{namesOf(state)}</span>
          {layout && <span className="shrink-0 text-muted">{count(layout.rowCount, "row")}</span>}
        </p>
        {children}
        <Button onClick={() => state.setFiles([])}>Start over</Button>
      </div>
      {failure && <ProblemNotice problem={failure} />}
      {inspection && (
        <Step title="What was recognised">
          <Remembered state={state} />
          <ReadingOptions state={state} />
          <Questions state={state} />
          <FileProblems problems={problems.filter(({ question, option }) => !question && !option)} />
          <Remarks kind="info" title="How it was read" items={inspection.notes} />
          <Remarks kind="warning" title="Left out" items={inspection.leftOut} />
        </Step>
      )}
      {layout && layout.marks.length > 0 && (
        <Step
          title="Marks"
          hint="An empty cell grants nothing. Choose “Yes” only for a mark that holds without any condition."
        >
          <MarkMeanings meanings={layout.marks} state={state} />
        </Step>
      )}
      {layout && layout.statuses.length > 0 && (
        <Step
          title="Status"
          hint={isOfUsers ? "A disabled user is denied everything." : "A disabled row grants nothing."}
        >
          <StatusMeanings meanings={layout.statuses} state={state} />
        </Step>
      )}
      {kind && isTableKind(kind) && layout && (
        <Step
          title="Columns"
          hint={
            SHAPES[kind].rest === "attributes"
              ? undefined
              : "Leave a column out only if nothing in it limits what a row grants."
          }
        >
          <ColumnMap kind={kind} columns={layout.columns} state={state} />
        </Step>
      )}
    </>
  );
}

function Remembered({ state: { remembered, forget } }: { state: ImportState }) {
  if (!remembered) return null;
  const day = new Date(remembered.confirmedAt).toLocaleDateString("en-GB", { dateStyle: "long" });
  return (
    <Notice kind="success">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <p className="min-w-0 flex-1 basis-64 wrap-anywhere">
          It is read with the choices that {remembered.confirmedBy} confirmed on {day}, for a file with the same header.
        </p>
        <Button onClick={forget}>Read it without them</Button>
      </div>
    </Notice>
  );
}
