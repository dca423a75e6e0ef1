"use client";

import clsx from "clsx";
import { useState, type ReactNode } from "react";
import { count } from "@/lib/base/text/phrases";
import { CHOICES, type Choice } from "@/lib/formats/options";
import type { Meaning } from "@/lib/formats/table/layout";
import { Badge } from "../ui/badge";
import { Select } from "../ui/field";
import { LazyInput } from "../ui/lazy-input";
import type { ImportState } from "./use-import";

const GRID = "grid grid-cols-2 items-center gap-x-3 gap-y-1.5 px-3 md:grid-cols-[minmax(0,1fr)_12rem_19.75rem]";
const UNCHOSEN = ["", "Choose…"] as const;

interface Props {
  label: string;
  heading: string;
  meanings: Meaning[];
  detailOf(meaning: Meaning): string;
  controlsFor(meaning: Meaning): ReactNode;
}

/** Each distinct value with its meaning. Those that are not known are marked, and must be given one. */
function MeaningTable({ label, heading, meanings, detailOf, controlsFor }: Props) {
  return (
    <div className="rounded-lg border">
      <div aria-hidden className={`${GRID} caption border-b py-2 max-md:hidden`}>
        <span>{heading}</span>
        <span>Means</span>
      </div>
      <ul aria-label={label} className="divide-y">
        {meanings.map((meaning) => (
          <li key={meaning.key} className={clsx(GRID, "py-2", meaning.meaning === undefined && "bg-sunken/50")}>
            <div className="min-w-0">
              <p className="flex flex-wrap items-center gap-x-2">
                <span className="min-w-0 font-medium wrap-anywhere">{meaning.text}</span>
                {meaning.meaning === undefined && <Badge tone="deny">not known</Badge>}
              </p>
              <p className="text-xs wrap-anywhere text-muted">{detailOf(meaning)}</p>
            </div>
            {controlsFor(meaning)}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function StatusMeanings({ meanings, state }: { meanings: Meaning[]; state: ImportState }) {
  const { statuses } = state.choices.options;
  const controlsFor = ({ key, text, about, meaning }: Meaning) => (
    <Select
      aria-label={`What ${text} means in ${about}`}
      value={statuses?.[key] ?? meaning ?? ""}
      options={[...(meaning ? [] : [UNCHOSEN]), ...Object.entries(CHOICES.status)]}
      onValue={(chosen) => chosen && state.setOptions({ statuses: { ...statuses, [key]: chosen as Choice<"status"> } })}
    />
  );
  const detailOf = ({ about, cells }: Meaning) => `${about} · ${count(cells, "row")}`;
  return <MeaningTable label="Statuses" heading="Value" {...{ meanings, detailOf, controlsFor }} />;
}

export function MarkMeanings({ meanings, state }: { meanings: Meaning[]; state: ImportState }) {
  const { marks } = state.choices.options;
  const controlsFor = (meaning: Meaning) => (
    <MarkControls
      {...meaning}
      onAnswer={(answer) => state.setOptions({ marks: { ...marks, [meaning.key]: answer } })}
      key={meaning.key}
    />
  );
  const detailOf = ({ about, cells }: Meaning) =>
    [count(cells, "cell"), about && `The file says: ${about}`].filter(Boolean).join(" · ");
  return <MeaningTable label="Marks" heading="Mark" {...{ meanings, detailOf, controlsFor }} />;
}

const SORTS = [
  ["no", "No access"],
  ["yes", "Yes"],
  ["operations", "These operations"],
] as const;

function MarkControls({ text, meaning, onAnswer }: Meaning & { onAnswer(answer: string): void }) {
  const given = meaning === undefined ? "" : meaning === "yes" || meaning === "no" ? meaning : "operations";
  const [chosen, setChosen] = useState<string>();
  const sort = chosen ?? given;
  function choose(next: string): void {
    setChosen(next);
    // Until operations are typed, it grants none.
    if (next) onAnswer(next === "operations" ? "no" : next);
  }
  return (
    <>
      <Select
        aria-label={`What ${text} means`}
        value={sort}
        options={sort ? SORTS : [UNCHOSEN, ...SORTS]}
        onValue={choose}
      />
      {sort === "operations" && (
        <div className="max-md:col-span-2">
          <LazyInput
            aria-label={`Operations for ${text}`}
            placeholder="Such as: read, write"
            value={given === "operations" ? meaning! : ""}
            onValue={(operations) => onAnswer(operations.trim() || "no")}
          />
        </div>
      )}
    </>
  );
}
