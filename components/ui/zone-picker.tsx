"use client";

import { useMemo } from "react";
import { zoneLabel } from "@/lib/policy/time-words";
import type { ControlProps } from "./field";
import { Picker } from "./picker";

interface Props {
  control: ControlProps;
  value: string | undefined;
  onValue(zone: string | undefined): void;
  /** Where there is a default, what to call it. Choosing it gives undefined. */
  defaultLabel?: string;
}

export function ZonePicker({ control, value, onValue, defaultLabel }: Props) {
  const zones = useMemo(() => {
    const named = [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])].map((zone) => ({
      value: zone,
      label: zoneLabel(zone),
      detail: zone,
    }));
    return defaultLabel ? [{ value: "", label: defaultLabel }, ...named] : named;
  }, [defaultLabel]);
  return (
    <Picker
      control={control}
      noun="time zones"
      local={zones}
      value={value}
      placeholder={defaultLabel}
      onPick={(choice) => onValue(choice.value || undefined)}
    >
      {value && zoneLabel(value)}
    </Picker>
  );
}
