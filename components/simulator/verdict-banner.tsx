import { ShieldCheck, ShieldX } from "lucide-react";
import type { Verdict } from "@/lib/analysis/simulation/verdict";
import type { Step, Trace } from "@/lib/engine/trace";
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
}

export function VerdictBanner({ verdict: { isAllowed, claim, because }, trace: { layers }, caption, onStep }: Props) {
  const Icon = isAllowed ? ShieldCheck : ShieldX;
  return (
    <section
      aria-label={caption ?? "Verdict"}
      data-tone={isAllowed ? "allow" : "deny"}
      className="wash flex flex-wrap content-between items-center gap-x-4 gap-y-2 rounded-lg border border-tone/30 px-4 py-3"
    >
      <div
        role="status"
        className={`flex min-w-0 flex-1 basis-96 gap-x-3 gap-y-1 ${caption ? "flex-col" : "max-sm:flex-col sm:items-center"}`}
      >
        <span className="flex shrink-0 items-center gap-1.5 text-base font-semibold text-tone">
          <Icon size={20} aria-hidden />
          {isAllowed ? "Allowed" : "Denied"}{" "}
          {caption && <span className="text-sm font-normal text-ink">{caption.toLowerCase()}</span>}
        </span>
        <p className="min-w-0 text-[0.875rem] wrap-anywhere">
          <b className="font-semibold">{claim}</b>, because {because}.
        </p>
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
