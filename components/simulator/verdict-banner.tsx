import { ShieldCheck, ShieldX } from "lucide-react";
import type { Verdict } from "@/lib/analysis/verdict";
import type { Trace } from "@/lib/engine/trace";
import { LAYERS } from "@/lib/rules/attributes";
import { Mark } from "../ui/badge";
import { LAYER_LOOKS } from "../ui/tones";
import { DECIDING_STEP } from "./steps";
import type { Stepper } from "./use-stepper";

export function VerdictBanner({
  verdict: { isAllowed, claim, because },
  trace: { layers },
  stepper,
}: {
  verdict: Verdict;
  trace: Trace;
  stepper: Stepper;
}) {
  const Icon = isAllowed ? ShieldCheck : ShieldX;
  return (
    <section
      aria-label="Verdict"
      data-tone={isAllowed ? "allow" : "deny"}
      className="flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border border-tone/30 bg-tone/7 px-4 py-3"
    >
      <div role="status" className="flex min-w-0 flex-1 basis-96 gap-x-3 gap-y-1 max-sm:flex-col sm:items-center">
        <span className="flex shrink-0 items-center gap-1.5 text-base font-semibold text-tone">
          <Icon size={20} aria-hidden />
          {isAllowed ? "Allowed" : "Denied"}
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
                data-tone={layer}
                title={`Go to step ${DECIDING_STEP[layer]}`}
                onClick={() => stepper.goTo(DECIDING_STEP[layer])}
                className="flex h-7 items-center gap-1 rounded-md border bg-surface px-2 text-xs font-medium hover:border-tone"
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
