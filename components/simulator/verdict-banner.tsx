import { CalendarClock, ShieldCheck, ShieldX } from "lucide-react";
import type { ReactNode } from "react";
import { sentenceOf, type Verdict } from "@/lib/analysis/simulation/verdict";
import type { Step, Trace } from "@/lib/engine/trace";
import { formatTime, formatWeekday } from "@/lib/policy/time-words";
import { LAYERS } from "@/lib/rules/attributes";
import { Mark } from "../ui/badge";
import { LAYER_LOOKS } from "../ui/tones";
import { DECIDING_STEP } from "./steps";

interface Props {
  verdict: Verdict;
  trace: Trace;
  /** Tells the real outcome from the supposed one. */
  caption?: string;
  /** Absent for an outcome that is not the one being stepped through. */
  onStep?(step: Step): void;
  children?: ReactNode;
}

export function VerdictBanner({ verdict, trace: { layers }, caption, onStep, children }: Props) {
  const Icon = verdict.isAllowed ? ShieldCheck : ShieldX;
  return (
    <section
      aria-label={caption ?? "Verdict"}
      data-tone={verdict.isAllowed ? "allow" : "deny"}
      className="wash flex flex-wrap content-between items-center gap-x-4 gap-y-2 rounded-lg border border-tone/30 px-4 py-3"
    >
      <div className={`flex min-w-0 flex-1 basis-96 gap-x-3 gap-y-1 ${caption ? "flex-col" : "max-sm:flex-col"}`}>
        <span className="flex h-5 shrink-0 items-center gap-1.5 text-base font-semibold text-tone">
          <Icon size={20} aria-hidden />
          {verdict.isAllowed ? "Allowed" : "Denied"}{" "}
          {caption && <span className="text-sm font-normal text-ink">{caption.toLowerCase()}</span>}
        </span>
        <div className="min-w-0 space-y-1 wrap-anywhere">
          <Grounds verdict={verdict} />
          {children}
        </div>
      </div>
      {layers && (
        <div className="flex gap-1.5">
          {LAYERS.map((layer) => {
            const { icon: LayerIcon, title } = LAYER_LOOKS[layer];
            return (
              <button
                key={layer}
                type="button"
                disabled={!onStep}
                data-tone={layer}
                title={onStep && `Go to step ${DECIDING_STEP[layer]}`}
                onClick={() => onStep?.(DECIDING_STEP[layer])}
                className="flex h-7 items-center gap-1 rounded-md border bg-surface px-2 text-xs font-medium enabled:hover:border-tone"
              >
                <LayerIcon size={13} className="text-tone" aria-hidden />
                {title}
                <Mark holds={layers[layer].passed} />
              </button>
            );
          })}
        </div>
      )}
    </section>
  );
}

function Grounds({ verdict: { isAllowed, claim, because, failures } }: { verdict: Verdict }) {
  if (failures.length < 2)
    return (
      <p role="status" className="text-[0.875rem]">
        <span className="sr-only">{isAllowed ? "Allowed" : "Denied"}: </span>
        <b className="font-semibold">{claim}</b>, because {because}.
      </p>
    );
  return (
    <div role="status">
      <p className="text-[0.875rem] font-semibold">{claim}.</p>
      <ul>
        {failures.map(({ layer, words }) => {
          const { icon: LayerIcon, title } = LAYER_LOOKS[layer];
          return (
            <li key={words} className="flex gap-1.5">
              <LayerIcon
                size={13}
                role="img"
                aria-label={title}
                data-tone={layer}
                className="mt-1 shrink-0 text-tone"
              />
              {sentenceOf(words)}
            </li>
          );
        })}
      </ul>
    </div>
  );
}

/** So that nobody takes the answer for another time as today's. */
export function OtherTime({ at, zone, onNow }: { at: string; zone: string; onNow(): void }) {
  return (
    <p className="flex flex-wrap items-center gap-x-1.5 text-xs">
      <CalendarClock size={13} aria-hidden />
      <b className="font-semibold">Not now:</b> this is for {formatWeekday(at, zone)} {formatTime(at, zone)}.
      <button type="button" className="link h-6" onClick={onNow}>
        Use the present time
      </button>
    </p>
  );
}
