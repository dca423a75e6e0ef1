"use client";

import { useState } from "react";
import { withQuery } from "@/lib/console/links";
import { VIEW_PARAMETER } from "@/lib/console/view";
import type { Inspection } from "@/lib/formats/inspect";
import type { ImportKind } from "@/lib/formats/kinds";
import type { ReadOptions } from "@/lib/formats/options";
import type { Question } from "@/lib/formats/report";
import type { ProblemDocument } from "@/lib/http/problem";
import { inMegabytes, LIMITS } from "@/lib/policy/limits";
import { useModel } from "../ui/model-context";
import { useJob } from "../ui/use-job";

interface Choices {
  files: File[];
  kind?: ImportKind;
  options: ReadOptions;
  /** Asks for the choices that were confirmed for a table with the same header. */
  recalls?: boolean;
}

interface Findings {
  inspection?: Inspection;
  /** Kept once answered, so that an answer can be changed. */
  questions: Question[];
  failure?: ProblemDocument;
  /** The choices that all this is about. */
  about?: Choices;
}

const TOO_LARGE: ProblemDocument = {
  type: "about:blank",
  title: "Too large",
  status: 413,
  detail: `The files may have ${inMegabytes(LIMITS.documentBytes)} at most.`,
};

export function formOf({ files, kind, options, recalls }: Choices): FormData {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  if (kind) form.set("kind", kind);
  if (recalls) form.set("recall", "true");
  form.set("options", JSON.stringify(options));
  return form;
}

/**
 * The files and choices, and what the server makes of them. It asks again after each change.
 * For mining, the file can only be one of pairs, and nothing is planned.
 */
export function useImport({ isForMining = false } = {}) {
  const { view } = useModel();
  const job = useJob<Inspection>();
  const [choices, setChoices] = useState<Choices>({ files: [], options: {} });
  const [findings, setFindings] = useState<Findings>({ questions: [] });
  const [remembered, setRemembered] = useState<Inspection["remembered"]>();
  const fixedKind = isForMining ? "pairs" : undefined;

  async function choose(next: Choices, earlier = findings.questions) {
    job.cancel();
    setChoices(next);
    if (next.files !== choices.files) setFindings({ questions: [] });
    if (next.files.length === 0) return;
    if (next.files.reduce((sum, { size }) => sum + size, 0) > LIMITS.documentBytes)
      return setFindings({ questions: [], failure: TOO_LARGE, about: next });
    const url = isForMining
      ? "/api/console/mine/inspect"
      : withQuery("/api/console/import/inspect", { [VIEW_PARAMETER]: view });
    const outcome = await job.run(url, formOf(next));
    if (!outcome) return;
    if (!outcome.ok) return setFindings({ questions: earlier, failure: outcome.problem, about: next });
    const recalled = outcome.value.remembered;
    const about = { files: next.files, kind: (recalled ?? next).kind, options: (recalled ?? next).options };
    setChoices(about);
    if (recalled && Object.keys(recalled.options).length > 0) setRemembered(recalled);
    const answered = earlier.filter(({ option }) => next.options[option] !== undefined);
    const all = [...answered, ...outcome.value.problems.flatMap(({ question }) => question ?? [])];
    const questions = all.filter(({ option }, at) => all.findIndex((other) => other.option === option) === at);
    const order = ({ option }: Question) => [...earlier, ...all].findIndex((other) => other.option === option);
    setFindings({ inspection: outcome.value, questions: questions.sort((a, b) => order(a) - order(b)), about });
  }

  function startWith(files: File[], { recalls }: { recalls: boolean }) {
    setRemembered(undefined);
    return choose({ files, kind: fixedKind, options: {}, recalls }, []);
  }

  return {
    ...findings,
    choices,
    job,
    isCurrent: findings.about === choices && !job.isRunning,
    retry: () => choose(choices),
    isForMining,
    remembered,
    setFiles: (files: File[]) => startWith(files, { recalls: true }),
    forget: () => startWith(choices.files, { recalls: false }),
    setKind: (kind: ImportKind) => choose({ files: choices.files, kind, options: withoutMapping(choices.options) }),
    setOptions(change: ReadOptions) {
      const movesColumns = ["sheet", "delimiter", "headerRow"].some((option) => option in change);
      return choose({
        files: choices.files,
        kind: choices.kind,
        options: { ...(movesColumns ? withoutMapping(choices.options) : choices.options), ...change },
      });
    },
  };
}

const withoutMapping = (options: ReadOptions) => ({ ...options, columns: undefined, types: undefined });

export type ImportState = ReturnType<typeof useImport>;
