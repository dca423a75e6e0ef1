"use client";

import { roleOfParam } from "@/lib/console/simulator/query";
import type { ControlProps } from "../ui/field";
import { MultiPicker } from "../ui/picker";

export const describeRole = (param: string) => ({ label: roleOfParam(param).name, tone: roleOfParam(param).layer });

interface Props {
  control: ControlProps;
  placeholder: string;
  /** Each as "static:nurse". */
  values: string[];
  onValues(values: string[]): void;
}

/** Chooses roles of all three layers. */
export function AnyRolePicker(props: Props) {
  return <MultiPicker noun="roles" source={{ kind: "anyRole" }} describe={describeRole} {...props} />;
}
