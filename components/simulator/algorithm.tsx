import clsx from "clsx";
import { ChevronLast, ChevronLeft, ChevronRight, Minus, Pause, Play } from "lucide-react";
import type { Outcome, Trace } from "@/lib/engine/trace";
import { Mark } from "../ui/badge";
import { Button } from "../ui/button";
import { LINES } from "./steps";
import type { Stepper } from "./use-stepper";

export function StepControls({ stepper: { isFirst, isLast, isPlaying, move, togglePlay } }: { stepper: Stepper }) {
  // Not `disabled`: a disabled button would drop the keyboard's focus at either end.
  const atEnd = (is: boolean) => ({ "aria-disabled": is, className: "aria-disabled:opacity-45" });
  return (
    <div role="group" aria-label="Step through the algorithm" className="flex items-center gap-1 max-sm:w-full">
      <Button
        icon={ChevronLeft}
        label="Back"
        aria-keyshortcuts="ArrowLeft"
        {...atEnd(isFirst)}
        onClick={() => move(-1)}
      />
      <Button
        look="primary"
        aria-keyshortcuts={isLast ? "Home" : "ArrowRight"}
        className="min-w-30 flex-1"
        onClick={() => move(isLast ? -Infinity : 1)}
      >
        {isLast ? "Step through" : "Next"} <ChevronRight size={15} aria-hidden />
      </Button>
      <Button
        look="quiet"
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play"}
        aria-keyshortcuts="Space P"
        onClick={togglePlay}
      />
      <Button
        look="quiet"
        icon={ChevronLast}
        label="Jump to the end"
        aria-keyshortcuts="End"
        {...atEnd(isLast)}
        onClick={() => move(Infinity)}
      />
    </div>
  );
}

function OutcomeMark({ outcome }: { outcome: Outcome }) {
  if (outcome === "unguarded") return <Minus size={14} role="img" aria-label="Not guarded" className="text-muted" />;
  return <Mark holds={outcome === "passed"} />;
}

export function Algorithm({ trace, stepper }: { trace: Trace; stepper: Stepper }) {
  return (
    <ol aria-label="The access algorithm" className="flex flex-1 flex-wrap gap-0.5">
      {trace.steps.map(({ step, outcome }) => {
        const { short, words, layer } = LINES[step];
        const isCurrent = step === stepper.step;
        const isSkipped = outcome === "not_reached";
        return (
          <li key={step}>
            <button
              type="button"
              title={words}
              data-tone={layer ?? "neutral"}
              aria-current={isCurrent ? "step" : undefined}
              disabled={isSkipped}
              onClick={() => stepper.goTo(step)}
              className={clsx(
                "flex h-8 items-center gap-1 rounded-md px-1.5 transition-colors",
                isCurrent ? "bg-tone/10" : "enabled:hover:bg-sunken",
                isSkipped && stepper.isLast && "opacity-45",
              )}
            >
              <span
                className={clsx(
                  "grid size-5.5 shrink-0 place-items-center rounded-full text-2xs font-semibold",
                  isCurrent ? "bg-tone text-surface" : "bg-tone/10 text-tone",
                )}
              >
                {step}
              </span>
              <span className={clsx("font-medium", !stepper.hasReached(step) && "text-muted")}>{short}</span>
              {!isSkipped && (
                <span className="w-3.5">{stepper.hasReached(step) && <OutcomeMark outcome={outcome} />}</span>
              )}
            </button>
          </li>
        );
      })}
    </ol>
  );
}
