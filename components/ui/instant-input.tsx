"use client";

import { fromWallInput } from "@/lib/console/times";
import { toWallInput } from "@/lib/policy/time-words";
import { formatInstant, isInstant, parseInstant } from "@/lib/rules/instant";
import type { ControlProps } from "./field";
import { LazyInput } from "./lazy-input";

interface Props {
  control: ControlProps;
  /** RFC 3339. */
  value: string | undefined;
  zone: string;
  onValue(instant: string | undefined): void;
  isLazy?: boolean;
}

/** An instant, entered by the wall clock of a zone. */
export function InstantInput({ control, value, zone, onValue, isLazy }: Props) {
  const instant = value === undefined ? undefined : parseInstant(value);
  const shown = {
    type: "datetime-local",
    max: "9999-12-30T00:00",
    value: instant === undefined ? "" : toWallInput(instant, zone),
    ...control,
  };
  const report = (text: string) => {
    const entered = fromWallInput(text, zone);
    onValue(entered !== undefined && isInstant(entered) ? formatInstant(entered) : undefined);
  };
  return isLazy ? (
    <LazyInput {...shown} onValue={report} />
  ) : (
    <input className="control" {...shown} onChange={(event) => report(event.target.value)} />
  );
}
