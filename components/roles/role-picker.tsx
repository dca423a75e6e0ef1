"use client";

import type { ComponentProps } from "react";
import type { Layer } from "@/lib/rules/attributes";
import { MultiPicker } from "../ui/picker";

interface Props extends Pick<ComponentProps<typeof MultiPicker>, "control" | "values" | "onValues" | "placeholder"> {
  layer?: Layer;
  /** A user, whose static roles then come first. */
  heldBy?: string;
}

/** Picks roles of one layer. */
export function RolePicker({ layer = "static", heldBy, placeholder = "Choose roles", ...rest }: Props) {
  return (
    <MultiPicker
      noun="roles"
      tone={layer}
      source={heldBy === undefined ? { kind: "role", within: layer } : { kind: "heldRole", within: heldBy }}
      placeholder={placeholder}
      {...rest}
    />
  );
}
