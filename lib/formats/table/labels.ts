import type { Policy } from "../../policy/model";

/** For a permission that names no operation. */
export const DEFAULT_OPERATION = "access";

export type Label = [type: string, operation?: string];

/** `chart:read` and `chart.read` name an operation too, unless the policy has a type of that very name. */
export function readLabel(label: string, base: Policy): Label {
  const [, type, operation] = /^(.+):([^:]+)$/.exec(label) ?? /^(.+)\.([^.]+)$/.exec(label) ?? [];
  return type && operation && !base.objectType.has(label) ? [type.trim(), operation.trim()] : [label];
}
