"use client";

import clsx from "clsx";
import { ChevronsUpDown, Plus, X } from "lucide-react";
import { Popover } from "radix-ui";
import { useState, type ReactNode } from "react";
import { BADGE } from "./badge";
import { ChoiceList, type ChoiceListProps } from "./choice-list";
import type { ControlProps } from "./field";
import type { Tone } from "./tones";

export function ChoicePopover({ trigger, onPick, ...list }: ChoiceListProps & { trigger: ReactNode }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <Popover.Root open={isOpen} onOpenChange={setOpen} modal>
      <Popover.Trigger asChild>{trigger}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={`Choose from ${list.noun}`}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className="floating w-[26rem] max-w-[calc(100vw-1rem)]"
        >
          <ChoiceList {...list} onPick={(choice) => (setOpen(false), onPick(choice))} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

type Props = Omit<ChoiceListProps, "selected"> & { control: ControlProps };

/** One value, chosen from a list that is searched as one types. */
export function Picker({
  control,
  value,
  children,
  placeholder = "Choose…",
  className,
  ...list
}: Props & { value?: string; children?: ReactNode; placeholder?: string; className?: string }) {
  const trigger = (
    <button type="button" className={clsx("control flex items-center gap-1.5", className)} {...control}>
      <span className="min-w-0 flex-1 truncate">
        {value ? (children ?? value) : <span className="text-muted">{placeholder}</span>}
      </span>
      <ChevronsUpDown size={13} className="shrink-0 text-muted" aria-hidden />
    </button>
  );
  return <ChoicePopover trigger={trigger} selected={value ? [value] : []} {...list} />;
}

interface MultiProps extends Omit<Props, "onPick"> {
  values: readonly string[];
  onValues(values: string[]): void;
  tone?: Tone;
  /** Where a value is not its own label. */
  describe?(value: string): { label: string; tone: Tone };
  placeholder?: string;
}

export function MultiPicker({
  control,
  values,
  onValues,
  tone = "neutral",
  describe = (label) => ({ label, tone }),
  placeholder = "Add",
  ...list
}: MultiProps) {
  const without = (value: string) => values.filter((other) => other !== value);
  const trigger = (
    <button
      type="button"
      className="flex h-6 min-w-6 flex-1 items-center gap-1 rounded px-1 text-muted hover:text-ink"
      {...control}
      aria-invalid={undefined}
    >
      <Plus size={13} className="shrink-0" aria-hidden />
      {values.length === 0 && <span className="truncate">{placeholder}</span>}
    </button>
  );
  return (
    <div
      className={clsx(
        "control flex h-auto! min-h-8 flex-wrap items-center gap-1 px-1! py-[3px]",
        control["aria-invalid"] && "border-deny!",
      )}
    >
      {values.map((value) => (
        <span key={value} data-tone={describe(value).tone} className={clsx(BADGE, "h-6 gap-0! pr-0!")}>
          <span className="truncate">{describe(value).label}</span>
          <button
            type="button"
            aria-label={`Remove ${describe(value).label}`}
            className="grid size-6 shrink-0 place-items-center rounded hover:bg-tone/15"
            onClick={() => onValues(without(value))}
          >
            <X size={12} aria-hidden />
          </button>
        </span>
      ))}
      <ChoicePopover
        trigger={trigger}
        selected={values}
        onPick={({ value }) => onValues(values.includes(value) ? without(value) : [...values, value])}
        {...list}
      />
    </div>
  );
}
