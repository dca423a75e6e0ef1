"use client";

import { UserCheck } from "lucide-react";
import { isRecord } from "@/lib/base/json";
import { joinFew } from "@/lib/base/text/phrases";
import type { ImpactReport } from "@/lib/console/impact-report";
import type { Edit } from "@/lib/policy/edits/plan";
import { RolePicker } from "../roles/role-picker";
import { Button } from "../ui/button";
import { Field } from "../ui/field";

/** The edit under review, and how to have another one reviewed in its place. */
export interface Revisable {
  edit: Edit;
  onEdit(edit: Edit): void;
}

/** The dynamic or object role that an edit saves, if that is what it does. */
export function narrowingRoleIn(edit: Edit) {
  if (edit.action !== "save" || edit.kind !== "role" || !isRecord(edit.body)) return undefined;
  const { body, key } = edit;
  const [layer, name] = key;
  if (layer === "static") return undefined;
  return {
    layer,
    name,
    everyone: body.everyone === true,
    staticRoles: Array.isArray(body.staticRoles) ? body.staticRoles.map(String) : [],
    hasCondition: body.rule !== undefined || body.schedule !== undefined,
    pairedWith: (staticRoles: string[]): Edit => ({ ...edit, body: { ...body, staticRoles } }),
  };
}

/** The remedy that keeps the role's condition in force. */
export function MakeEligible({ review, revisable }: { review: ImpactReport; revisable: Revisable }) {
  const role = narrowingRoleIn(revisable.edit);
  if (!role || role.everyone) return null;
  const pairWith = (staticRoles: string[]) => revisable.onEdit(role.pairedWith(staticRoles));
  const missing = review.losers.total === 0 ? [] : review.grantedBy.filter((name) => !role.staticRoles.includes(name));
  return (
    <div className="mt-2.5 space-y-2.5 rounded-lg border bg-surface p-2 sm:p-3">
      {missing.length > 0 && (
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <Button look="primary" icon={UserCheck} onClick={() => pairWith([...role.staticRoles, ...missing])}>
            Make them eligible for this role
          </Button>
          <span className="text-xs text-muted">This adds {joinFew(missing, 6)}, by which they have it today.</span>
        </div>
      )}
      <Field
        label="Make these static roles eligible"
        hint={
          role.hasCondition
            ? "Their holders get through whenever this role's conditions hold."
            : "Their holders get through."
        }
      >
        {(control) => <RolePicker control={control} values={role.staticRoles} onValues={pairWith} />}
      </Field>
    </div>
  );
}

/** The remedy that exempts people from the condition. */
export function KeepOpen({ review, revisable: { edit, onEdit } }: { review: ImpactReport; revisable: Revisable }) {
  const consequence = narrowingRoleIn(edit)?.hasCondition
    ? "Their holders will never have to meet the conditions that you just wrote, even if they are eligible for this role."
    : "Their holders will never have to meet a condition in this layer.";
  const granters = review.grantedBy.length > 0 ? ` It is granted by ${joinFew(review.grantedBy, 6)}.` : "";
  return (
    <Field
      label="Keep it open, with no conditions, for"
      className="pt-1"
      hint={`This exempts the chosen static roles, by adding a second role that asks nothing. ${consequence}${granters}`}
    >
      {(control) => (
        <RolePicker
          control={control}
          placeholder="Choose static roles to exempt"
          values={edit.keepOpenFor ?? []}
          onValues={(keepOpenFor) => onEdit({ ...edit, keepOpenFor })}
        />
      )}
    </Field>
  );
}
