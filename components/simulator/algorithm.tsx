import clsx from "clsx";
import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight, Minus, Pause, Play } from "lucide-react";
import type { Outcome, Trace } from "@/lib/engine/trace";
import { Mark } from "../ui/badge";
import { Button } from "../ui/button";
import { LINES } from "./steps";
import type { Stepper } from "./use-stepper";

export function StepControls({ stepper: { isFirst, isLast, isPlaying, move, togglePlay } }: { stepper: Stepper }) {
  // Not `disabled`: a disabled button would drop the keyboard's focus at either end.
  const atEnd = (is: boolean) => ({ "aria-disabled": is, className: "aria-disabled:opacity-45" });
  return (
    <div role="group" aria-label="Step through the algorithm" className="flex items-center gap-1">
      <Button
        look="quiet"
        icon={ChevronFirst}
        label="Jump to the start"
        aria-keyshortcuts="Home"
        {...atEnd(isFirst)}
        onClick={() => move(-Infinity)}
      />
      <Button
        icon={ChevronLeft}
        label="Back"
        aria-keyshortcuts="ArrowLeft"
        {...atEnd(isFirst)}
        onClick={() => move(-1)}
      />
      <Button
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play"}
        aria-keyshortcuts="Space P"
        onClick={togglePlay}
      />
      <Button
        look="primary"
        aria-keyshortcuts="ArrowRight"
        aria-disabled={isLast}
        className="flex-1 aria-disabled:opacity-45"
        onClick={() => move(1)}
      >
        Next <ChevronRight size={15} aria-hidden />
      </Button>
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
    <ol aria-label="The access algorithm" className="space-y-px">
      {trace.steps.map(({ step, outcome }) => {
        const { words, symbols, layer } = LINES[step];
        const isCurrent = step === stepper.step;
        const isSkipped = outcome === "not_reached";
        return (
          <li key={step} className={clsx(!isCurrent && "max-lg:hidden")}>
            <button
              type="button"
              data-tone={layer ?? "neutral"}
              aria-current={isCurrent ? "step" : undefined}
              disabled={isSkipped}
              onClick={() => stepper.goTo(step)}
              className={clsx(
                "flex w-full items-center gap-2.5 rounded-md px-2 py-1 text-left transition-colors",
                isCurrent ? "bg-tone/10 shadow-[inset_2px_0_var(--tone)]" : "enabled:hover:bg-sunken",
                isSkipped && stepper.isLast && "opacity-45",
              )}
            >
              <span
                className={clsx(
                  "grid size-6 shrink-0 place-items-center rounded-full text-2xs font-semibold",
                  isCurrent ? "bg-tone text-surface" : "bg-tone/10 text-tone",
                )}
              >
                {step}
              </span>
              <span className="min-w-0 flex-1">
                <span
                  className={clsx(
                    "block leading-4.5",
                    isCurrent ? "font-semibold" : !stepper.hasReached(step) && "text-muted",
                  )}
                >
                  {words}
                </span>
                <span className="block text-2xs text-muted">{symbols}</span>
              </span>
              {stepper.hasReached(step) && <OutcomeMark outcome={outcome} />}
            </button>
          </li>
        );
      })}
    </ol>
  );
}
