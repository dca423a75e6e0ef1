"use client";

import { CalendarClock } from "lucide-react";
import type { Delegation } from "@/lib/policy/model";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { PeriodList } from "../forms/period-fields";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Field } from "../ui/field";
import { Picker } from "../ui/picker";

function DelegationForm({ stored, onClose }: { stored?: Stored<Delegation>; onClose(): void }) {
  const initial: Delegation = stored?.entity ?? { role: "", by: "", to: "", periods: [{}] };
  const form = useForm(initial, ["role", "by", "to", "periods"], ({ role, by, to, periods }) => ({
    edit: {
      ...replacing(stored, (old) => [old.role, old.by, old.to]),
      kind: "delegation",
      key: [role, by, to],
      body: { periods },
    },
    title: `Lend ${role} to ${to}?`,
    verb: "Save",
    done: "Saved",
    onDone: onClose,
  }));
  const { values, set, errorAt } = form;
  const person = (key: "by" | "to", label: string) => (
    <Field label={label} error={errorAt(key)}>
      {(control) => (
        <Picker
          control={control}
          noun="users"
          source={{ kind: "user" }}
          value={values[key]}
          onPick={({ value }) => set({ [key]: value })}
        />
      )}
    </Field>
  );
  return (
    <FormDialog
      form={form}
      title={stored ? `When ${values.to} borrows ${values.role}` : "New delegation"}
      description="A lent role brings all its juniors. It counts only while the lender is enabled and holds it in their own right."
      onClose={onClose}
    >
      {!stored && (
        <div className="grid gap-3 sm:grid-cols-3">
          <Field label="Role" error={errorAt("role")}>
            {(control) => (
              <Picker
                control={control}
                noun="delegable roles"
                source={{ kind: "delegableRole" }}
                value={values.role}
                onPick={({ value }) => set({ role: value })}
              />
            )}
          </Field>
          {person("by", "Lent by")}
          {person("to", "To")}
        </div>
      )}
      <PeriodList mustEnd periods={values.periods} errorAt={errorAt} onPeriods={(periods) => set({ periods })} />
    </FormDialog>
  );
}

export function DelegationEditor({ stored }: { stored?: Stored<Delegation> }) {
  const look = stored
    ? ({
        look: "quiet",
        icon: CalendarClock,
        label: `Change when ${stored.entity.to} borrows ${stored.entity.role}`,
      } as const)
    : editOrNew(stored, "delegation");
  return <EditOpener {...look}>{(close) => <DelegationForm stored={stored} onClose={close} />}</EditOpener>;
}
