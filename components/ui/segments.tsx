"use client";

import clsx from "clsx";

/** A choice among a few ways of showing one thing. */
export function Segments<Value extends string>({
  label,
  value,
  options,
  onValue,
}: {
  label: string;
  value: Value;
  options: [value: Value, label: string][];
  onValue(value: Value): void;
}) {
  return (
    <div role="group" aria-label={label} className="inline-flex rounded-md bg-sunken p-0.5">
      {options.map(([option, text]) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === value}
          onClick={() => onValue(option)}
          className={clsx(
            "h-7 rounded px-2.5 text-xs font-medium whitespace-nowrap",
            option === value ? "bg-surface shadow-xs ring ring-edge" : "text-muted hover:text-ink",
          )}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
