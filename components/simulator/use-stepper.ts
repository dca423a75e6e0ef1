"use client";

import { useEffect, useEffectEvent, useState } from "react";
import { STEPS, type Step, type Trace } from "@/lib/engine/trace";

const PLAY_INTERVAL = 1500;

export interface Stepper {
  step: Step;
  /** Whether the algorithm has come this far. */
  hasReached(step: Step): boolean;
  isFirst: boolean;
  isLast: boolean;
  isPlaying: boolean;
  goTo(step: Step): void;
  move(by: number): void;
  togglePlay(): void;
}

/** For what the server need not answer again. */
export function setInUrl(name: string, value: string | undefined): void {
  const url = new URL(location.href);
  if (value === undefined) url.searchParams.delete(name);
  else url.searchParams.set(name, value);
  history.replaceState(null, "", url);
}

/** Walks the steps that this request reaches, and starts at their end. The place is kept in the URL, and through a change of request. */
export function useStepper(trace: Trace, initial: string | undefined, takesKeys: boolean): Stepper {
  const route = trace.steps.filter(({ outcome }) => outcome !== "not_reached").map(({ step }) => step);
  const [wanted, setWanted] = useState(STEPS.find((step) => step === initial));
  const [wantsToPlay, setWantsToPlay] = useState(false);
  const isFarEnough = (candidate: Step) => wanted !== undefined && STEPS.indexOf(candidate) >= STEPS.indexOf(wanted);
  const step = route.find(isFarEnough) ?? route.at(-1)!;
  const position = route.indexOf(step);
  const isLast = position === route.length - 1;
  const isPlaying = wantsToPlay && !isLast;

  function show(target: Step) {
    // Another request may end in another step.
    const place = target === route.at(-1) ? undefined : target;
    setWanted(place);
    setInUrl("step", place);
  }
  function goTo(target: Step) {
    setWantsToPlay(false);
    show(target);
  }
  const move = (by: number) => goTo(route[Math.max(0, Math.min(route.length - 1, position + by))]!);
  function togglePlay() {
    if (isLast) show("1");
    setWantsToPlay(!isPlaying);
  }

  const advance = useEffectEvent(() => show(route[position + 1]!));
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setTimeout(advance, PLAY_INTERVAL);
    return () => clearTimeout(timer);
  }, [isPlaying, step]);

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const target = event.target as Element;
    if (
      !takesKeys ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      target.closest("input, select, textarea, [role=dialog], [role=menu], [contenteditable]")
    )
      return;
    const actions: Record<string, (() => void) | undefined> = {
      ArrowRight: () => move(1),
      ArrowLeft: () => move(-1),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      p: togglePlay,
      " ": target.closest("button, a, summary, [role=button]") ? undefined : togglePlay,
    };
    if (actions[event.key]) event.preventDefault();
    actions[event.key]?.();
  });
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  const hasReached = (other: Step) => route.includes(other) && route.indexOf(other) <= position;
  return { step, hasReached, isFirst: position === 0, isLast, isPlaying, goTo, move, togglePlay };
}
