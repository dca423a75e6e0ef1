"use client";

import type { ReactNode } from "react";
import type { SomeObjects } from "@/lib/analysis/impact/access-change";
import { objectsInWords } from "@/lib/analysis/impact/notes";
import { capitalize, count, someInWords } from "@/lib/base/text/phrases";
import type { ImpactLine } from "@/lib/console/impact-groups";
import { formatTime } from "@/lib/policy/time-words";
import { Badge } from "../ui/badge";
import { useModel } from "../ui/model-context";
import { LIST_LOOKS } from "./impact-totals";

function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    children && (
      <div className="flex gap-2">
        <dt className="w-11 shrink-0 text-muted">{label}</dt>
        <dd className="min-w-0">{children}</dd>
      </div>
    )
  );
}

/** Conditions are long and often differ in one word, so the stretch that differs stands out. */
function contrasted(text: string, other: string): ReactNode {
  if (!text || !other || text === other) return capitalize(text);
  const words = capitalize(text).split(" ");
  const otherWords = capitalize(other).split(" ");
  const shortest = Math.min(words.length, otherWords.length);
  let start = 0;
  while (start < shortest && words[start] === otherWords[start]) start++;
  let sharedAtEnd = 0;
  while (start + sharedAtEnd < shortest && words.at(-1 - sharedAtEnd) === otherWords.at(-1 - sharedAtEnd))
    sharedAtEnd++;
  const end = words.length - sharedAtEnd;
  if (start + sharedAtEnd === 0) return words.join(" ");
  return (
    <>
      {words.slice(0, start).join(" ")} <b className="font-semibold">{words.slice(start, end).join(" ")}</b>{" "}
      {words.slice(end).join(" ")}
    </>
  );
}

const objectsTold = (objects: SomeObjects | undefined) =>
  objects && `${count(objects.count, "stored object")}: ${objectsInWords(objects)}`;

/** One difference: its effect and whom or what it is about, then the conditions on each side. */
export function ChangeLine({ line: { change, subjects } }: { line: ImpactLine }) {
  const { zone } = useModel();
  const { effect, from, before = "", after = "", note } = change;
  return (
    <li className="space-y-1 py-1.5">
      <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <Badge {...LIST_LOOKS[effect]}>{effect}</Badge>
        {from && <Badge {...LIST_LOOKS.later}>from {formatTime(from, zone)}</Badge>}
        <span className="min-w-0 font-medium">{someInWords(subjects)}</span>
      </p>
      <dl className="space-y-0.5 text-xs leading-4.5">
        {before !== after && <Fact label="Before">{contrasted(before, after)}</Fact>}
        <Fact label={before === after ? "Still" : "After"}>{contrasted(after, before)}</Fact>
        <Fact label="Why">{note}</Fact>
        <Fact label="Gains">{objectsTold(change.objectsGained)}</Fact>
        <Fact label="Loses">{objectsTold(change.objectsLost)}</Fact>
      </dl>
    </li>
  );
}
