"use client";

import { count } from "@/lib/base/text/phrases";
import type { Question } from "@/lib/formats/report";
import { Checkbox } from "../ui/field";
import { Notice } from "../ui/notice";
import type { ImportState } from "./use-import";

export function Questions({ state: { questions, choices, inspection, setOptions } }: { state: ImportState }) {
  const asked = inspection?.problems.flatMap(({ question }) => question ?? []) ?? [];
  return questions.map(({ option, text, choices: answers }) => (
    <Notice key={option} kind={choices.options[option] === undefined ? "warning" : "success"}>
      <fieldset>
        <legend className="mb-1.5">{text}</legend>
        <div className="flex flex-wrap gap-x-6 gap-y-1.5">
          {Object.entries(answers).map(([value, label]) => (
            <Checkbox
              key={value}
              type="radio"
              name={option}
              label={label}
              checked={String(choices.options[option]) === value}
              onValue={() => setOptions({ [option]: value })}
            />
          ))}
        </div>
      </fieldset>
      <OtherCases cases={asked.filter((other) => other.option === option).slice(1)} />
    </Notice>
  ));
}

function OtherCases({ cases }: { cases: Question[] }) {
  if (cases.length === 0) return null;
  return (
    <details className="text-xs text-muted">
      <summary className="cursor-pointer">The answer also settles {count(cases.length, "other case")}</summary>
      <ul tabIndex={0} className="mt-1 max-h-40 overflow-y-auto">
        {cases.map(({ text }, index) => (
          <li key={index}>{text}</li>
        ))}
      </ul>
    </details>
  );
}
