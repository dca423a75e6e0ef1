"use client";

import { useState } from "react";
import { sameData } from "@/lib/base/json";
import type { ProblemDocument } from "@/lib/http/problem";
import type { Save } from "@/lib/policy/edits/save";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { surelyChangedNothing } from "./certainty";
import { useLeaveGuard } from "./use-leave-guard";
import { useSubmission, type Submission } from "./use-submission";

/** What a form was opened on. Absent for something new. */
export interface Stored<Entity> {
  entity: Entity;
  version: string;
}

const isUnder = (path: string, field: string) =>
  path === field || path.startsWith(`${field}.`) || path.startsWith(`${field}[`);

function titleOf(problem: ProblemDocument): string {
  if (problem.code === "stale") return "Someone else got there first";
  return surelyChangedNothing(problem) ? "Nothing was saved" : "This may not have been saved";
}

/**
 * A form's values, and its trip to the server. `fields` are the paths whose errors stand beside a field.
 * What was typed stays through every failure.
 */
export function useForm<Values extends object>(
  initial: Values,
  fields: string[],
  submissionOf: (values: Values) => Submission,
) {
  const [values, setValues] = useState(initial);
  // The page may be refreshed under an open form. The form still stands on what it was opened with.
  const [opened, setOpened] = useState({ values: initial, submissionOf });
  const [isSaved, setSaved] = useState(false);
  const { submit, dialog, problem, errors, isBusy } = useSubmission();
  const hasEdits = !isSaved && !sameData(values, opened.values);
  useLeaveGuard(hasEdits);

  function save(overwrite = false) {
    const submission = submissionOf(values);
    const atOpening = opened.submissionOf(values);
    const version = "edit" in atOpening && !overwrite ? (atOpening.edit as Save).version : undefined;
    const onDone = () => {
      setSaved(true);
      setOpened({ values, submissionOf });
      submission.onDone?.();
    };
    return submit({
      ...submission,
      onDone,
      ...("edit" in submission && submission.edit.action === "save" && { edit: { ...submission.edit, version } }),
    });
  }

  const unplaced =
    errors.length === 0
      ? [problem?.detail]
      : errors.filter(({ path }) => !fields.some((field) => isUnder(path, field))).map(({ message }) => message);
  const notice = problem && (
    <Notice kind="error" title={titleOf(problem)}>
      {unplaced.length === 0 ? (
        <p>See the marked fields.</p>
      ) : (
        unplaced.slice(0, 8).map((message, index) => <p key={index}>{message}</p>)
      )}
      {unplaced.length > 8 && <p>And {unplaced.length - 8} more.</p>}
      {problem.code === "stale" && (
        <div className="flex flex-wrap items-center gap-2">
          <span className="basis-full">What you typed is still here.</span>
          <Button onClick={() => window.open(location.href.replace(/\/edit(\?|$)/, "$1"))}>See their version</Button>
          <Button onClick={() => save(true)}>Save mine over it</Button>
        </div>
      )}
    </Notice>
  );
  return {
    values,
    set(changes: Partial<Values>) {
      setSaved(false);
      setValues((current) => ({ ...current, ...changes }));
    },
    errorAt: (field: string) =>
      errors
        .filter(({ path }) => isUnder(path, field))
        .map(({ message }) => message)
        .join(" ") || undefined,
    save: () => save(),
    hasEdits,
    isBusy,
    notice,
    dialog,
  };
}

export type Form<Values extends object = object> = ReturnType<typeof useForm<Values>>;

/** The part of a save that says what it replaces. */
export function replacing<Entity>(stored: Stored<Entity> | undefined, keyOf: (entity: Entity) => string[]) {
  return { action: "save", was: stored ? keyOf(stored.entity) : null, version: stored?.version } as const;
}
