"use client";

import { count } from "@/lib/base/text/phrases";
import { Checkbox, Field } from "../ui/field";
import { Notice } from "../ui/notice";
import { MultiPicker } from "../ui/picker";
import { RolePicker } from "./role-picker";

/** Who may use a dynamic or object role. The first three add up, and the last excludes them. */
export interface Eligibility {
  everyone: boolean;
  staticRoles: string[];
  /** Named in this form, which only a new role's are. */
  members: string[];
  isNobodyYet: boolean;
}

const NOBODY_YET: Eligibility = { everyone: false, staticRoles: [], members: [], isNobodyYet: true };

export function isEligibilityChosen(eligibility: Eligibility, storedMembers: number): boolean {
  const { everyone, staticRoles, members, isNobodyYet } = eligibility;
  return everyone || isNobodyYet || staticRoles.length + members.length + storedMembers > 0;
}

interface Props {
  eligibility: Eligibility;
  /** How many members a stored role has. Absent for a new one. */
  storedMembers?: number;
  /** Set once a save was tried with nothing chosen. */
  isMissing: boolean;
  errorAt(field: string): string | undefined;
  onChange(changes: Partial<Eligibility>): void;
}

export function EligibilityFields({ eligibility, storedMembers, isMissing, errorAt, onChange }: Props) {
  const choose = (changes: Partial<Eligibility>) => onChange({ ...changes, isNobodyYet: false });
  return (
    <div role="group" aria-label="Who is eligible" className="space-y-3">
      {isMissing && (
        <Notice kind="error">
          Choose who is eligible: everyone, the holders of some static roles, or named members. To decide later, choose
          “Nobody yet”.
        </Notice>
      )}
      <Checkbox
        label="Everyone"
        hint="Every user is eligible. They still need a static role that grants the permission."
        checked={eligibility.everyone}
        onValue={(everyone) => choose({ everyone })}
      />
      <div className="grid gap-3 sm:grid-cols-2">
        <Field label="Those with one of these static roles active" error={errorAt("staticRoles")}>
          {(control) => (
            <RolePicker
              control={control}
              placeholder="Choose static roles"
              values={eligibility.staticRoles}
              onValues={(staticRoles) => choose({ staticRoles })}
            />
          )}
        </Field>
        {storedMembers === undefined ? (
          <Field label="These members" error={errorAt("members")}>
            {(control) => (
              <MultiPicker
                control={control}
                noun="users"
                source={{ kind: "user" }}
                placeholder="Choose users"
                values={eligibility.members}
                onValues={(members) => choose({ members })}
              />
            )}
          </Field>
        ) : (
          <p className="self-end text-muted sm:pb-1.5">
            It has {storedMembers === 0 ? "no members" : count(storedMembers, "member")}. They are named on the
            role&apos;s own page.
          </p>
        )}
      </div>
      {!storedMembers && (
        <Checkbox
          label="Nobody yet"
          hint="Until someone is eligible, its conditions apply to nobody, and what it lists is denied unless another role lets it through."
          checked={eligibility.isNobodyYet}
          onValue={(isNobodyYet) => onChange(isNobodyYet ? NOBODY_YET : { isNobodyYet })}
        />
      )}
    </div>
  );
}
