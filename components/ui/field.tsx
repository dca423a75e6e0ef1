"use client";

import clsx from "clsx";
import { useId, type ComponentProps, type ReactNode } from "react";

/** What ties a control to its label, hint and error. */
export interface ControlProps {
  id?: string;
  "aria-label"?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: boolean;
  required?: boolean;
}

interface Props {
  label: ReactNode;
  /** Beside the label, but no part of it. */
  aside?: ReactNode;
  hint?: ReactNode;
  error?: string;
  className?: string;
}

export function Field({
  label,
  aside,
  hint,
  error,
  className,
  children,
}: Props & { children: (control: ControlProps) => ReactNode }) {
  const id = useId();
  return (
    <div className={clsx("min-w-0", className)}>
      <div className="mb-1 flex h-4 items-center gap-1.5">
        <label htmlFor={id} className="caption truncate">
          {label}
        </label>
        {aside}
      </div>
      {children({
        id,
        "aria-describedby": error || hint ? `${id}-note` : undefined,
        "aria-invalid": error ? true : undefined,
      })}
      {(error || hint) && (
        <p
          id={`${id}-note`}
          role={error ? "alert" : undefined}
          className={clsx("mt-1 text-xs wrap-anywhere", error ? "text-deny" : "text-muted")}
        >
          {error || hint}
        </p>
      )}
    </div>
  );
}

export function TextField({
  label,
  hint,
  error,
  className,
  onValue,
  ...input
}: Props & ComponentProps<"input"> & { onValue?(value: string): void }) {
  return (
    <Field {...{ label, hint, error, className }}>
      {(control) => (
        <input
          className="control"
          autoComplete="off"
          onChange={(event) => onValue?.(event.target.value)}
          {...control}
          {...input}
        />
      )}
    </Field>
  );
}

export function TextArea({
  label,
  hint,
  error,
  className,
  onValue,
  ...area
}: Props & ComponentProps<"textarea"> & { onValue(value: string): void }) {
  return (
    <Field {...{ label, hint, error, className }}>
      {(control) => (
        <textarea
          rows={2}
          className="control block h-auto py-1.5"
          onChange={(event) => onValue(event.target.value)}
          {...control}
          {...area}
        />
      )}
    </Field>
  );
}

interface SelectProps<Value> extends ControlProps {
  value: Value;
  options: readonly (readonly [value: Value, label: string])[];
  onValue(value: Value): void;
  disabled?: boolean;
  className?: string;
}

export function Select<Value extends string>({ options, onValue, className, ...select }: SelectProps<Value>) {
  return (
    <select
      className={clsx("control truncate", className)}
      onChange={(event) => onValue(event.target.value as Value)}
      {...select}
    >
      {options.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Checkbox({
  label,
  hint,
  onValue,
  type = "checkbox",
  ...input
}: { label: ReactNode; hint?: ReactNode; onValue(checked: boolean): void } & ComponentProps<"input">) {
  const id = useId();
  return (
    <div className="flex items-start gap-2">
      <input
        id={id}
        type={type}
        aria-describedby={hint ? `${id}-hint` : undefined}
        className="mt-0.5 size-4 shrink-0"
        onChange={(event) => onValue(event.target.checked)}
        {...input}
      />
      <div className="min-w-0">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {hint && (
          <p id={`${id}-hint`} className="text-xs text-muted">
            {hint}
          </p>
        )}
      </div>
    </div>
  );
}
