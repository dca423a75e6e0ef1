"use client";

import { useEffect, useEffectEvent, useState, type ComponentProps } from "react";

const PAUSE = 350;

/** An input that reports after a pause in typing, on Enter or on leaving, for values that live in the URL. */
export function LazyInput({
  value,
  onValue,
  ...input
}: Omit<ComponentProps<"input">, "value"> & { value: string; onValue(value: string): void }) {
  const [draft, setDraft] = useState<string>();
  const report = () => {
    if (draft !== undefined && draft !== value) onValue(draft);
  };
  const reportAfterPause = useEffectEvent(report);
  useEffect(() => {
    const timer = setTimeout(reportAfterPause, PAUSE);
    return () => clearTimeout(timer);
  }, [draft]);
  return (
    <input
      className="control"
      autoComplete="off"
      spellCheck={false}
      value={draft ?? value}
      onChange={(event) => setDraft(event.target.value)}
      onKeyDown={(event) => event.key === "Enter" && report()}
      onBlur={() => (report(), setDraft(undefined))}
      {...input}
    />
  );
}
