"use client";

import type { ReactNode } from "react";
import type { TermsPeriod } from "@/lib/analysis/access/terms";
import type { SomeObjects } from "@/lib/analysis/impact/access-change";
import { objectsInWords } from "@/lib/analysis/impact/notes";
import { capitalize, count, someInWords } from "@/lib/base/text/phrases";
import type { ImpactLine } from "@/lib/console/impact-groups";
import { formatTime } from "@/lib/policy/time-words";
import { Periods } from "../access/conditions";
import { Contrasted } from "../access/contrasted";
import { Badge } from "../ui/badge";
import { useModel } from "../ui/model-context";
import { LIST_LOOKS } from "./impact-totals";

function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    children && (
      <div className="flex gap-x-2 has-[dl]:max-sm:flex-col">
        <dt className="w-11 shrink-0 leading-6 text-muted">{label}</dt>
        <dd className="min-w-0 flex-1">{children}</dd>
      </div>
    )
  );
}

/** One side of a change. It has no terms where it has no conditions but dates. */
interface Side {
  words?: string;
  terms?: TermsPeriod[];
}

const sentence = (content: ReactNode) => content && <p className="py-1 leading-4">{content}</p>;

function conditionsOf({ words, terms }: Side, other: Side): ReactNode {
  if (!terms)
    return sentence(words && <Contrasted text={capitalize(words)} other={other.words && capitalize(other.words)} />);
  return (
    <div className="space-y-1 border-l-2 pl-2.5">
      <Periods isPreview periods={terms} against={other.terms} />
    </div>
  );
}

const objectsTold = (objects: SomeObjects | undefined, type: string) =>
  objects && `${count(objects.count, "stored object")} of type ${type}: ${objectsInWords(objects)}`;

/** One difference: its effect and whom or what it is about, then the conditions on each side. */
export function ChangeLine({ line: { change, subjects } }: { line: ImpactLine }) {
  const { zone } = useModel();
  const { effect, from, note } = change;
  const before = { words: change.before, terms: change.termsBefore };
  const after = { words: change.after, terms: change.termsAfter };
  const isAlike = before.words === after.words;
  return (
    <li className="space-y-1 py-1.5">
      <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <Badge {...LIST_LOOKS[effect]}>{effect}</Badge>
        {from && <Badge {...LIST_LOOKS.later}>from {formatTime(from, zone)}</Badge>}
        <span className="min-w-0 font-medium">{someInWords(subjects)}</span>
      </p>
      <dl className="space-y-1 text-xs">
        {!isAlike && <Fact label="Before">{conditionsOf(before, after)}</Fact>}
        <Fact label={isAlike ? "Still" : "After"}>{conditionsOf(after, before)}</Fact>
        <Fact label="Why">{sentence(note)}</Fact>
        <Fact label="Gains">{sentence(objectsTold(change.objectsGained, change.type))}</Fact>
        <Fact label="Loses">{sentence(objectsTold(change.objectsLost, change.type))}</Fact>
      </dl>
    </li>
  );
}
