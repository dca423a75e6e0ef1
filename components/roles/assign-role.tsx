"use client";

import { CalendarClock, UserPlus } from "lucide-react";
import { joinFew } from "@/lib/base/text/phrases";
import type { Membership, Period } from "@/lib/policy/model";
import { LAYERS, type Layer } from "@/lib/rules/attributes";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { PeriodFields, PeriodList } from "../forms/period-fields";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Field, Select } from "../ui/field";
import { MultiPicker, Picker } from "../ui/picker";
import { LAYER_LOOKS } from "../ui/tones";

/** Either the users or the role is given, and the form asks for the other. */
type Props = { users: string[]; role?: never } | { users?: never; role: { layer: Layer; name: string } };

function AssignForm({ users, role, onClose }: Props & { onClose(): void }) {
  const initial = { layer: role?.layer ?? "static", role: role?.name ?? "", users: users ?? [], period: {} as Period };
  const form = useForm(initial, ["role", "users", "from", "until"], (values) => ({
    edit: { action: "assign", ...values },
    title: `Assign ${values.role} to ${joinFew(values.users)}?`,
    verb: "Assign",
    done: "Assigned",
    onDone: onClose,
  }));
  const { values, set, errorAt } = form;
  return (
    <FormDialog
      form={form}
      verb="Assign"
      title={role ? `Add members to ${role.name}` : `Assign a role to ${joinFew(users)}`}
      onClose={onClose}
    >
      {role ? (
        <Field label="Users" error={errorAt("users")}>
          {(control) => (
            <MultiPicker
              control={control}
              noun="users"
              source={{ kind: "user" }}
              placeholder="Choose users"
              values={values.users}
              onValues={(next) => set({ users: next })}
            />
          )}
        </Field>
      ) : (
        <div className="grid grid-cols-[8rem_1fr] gap-3">
          <Field label="Layer">
            {(control) => (
              <Select
                {...control}
                value={values.layer}
                options={LAYERS.map((layer) => [layer, LAYER_LOOKS[layer].title])}
                onValue={(layer) => set({ layer, role: "" })}
              />
            )}
          </Field>
          <Field label="Role" error={errorAt("role")}>
            {(control) => (
              <Picker
                control={control}
                noun="roles"
                source={{ kind: "role", within: values.layer }}
                value={values.role}
                onPick={({ value }) => set({ role: value })}
              />
            )}
          </Field>
        </div>
      )}
      <PeriodFields period={values.period} errorAt={errorAt} onPeriod={(period) => set({ period })} />
    </FormDialog>
  );
}

export function AssignRole(props: Props) {
  return (
    <EditOpener icon={UserPlus} text={props.role ? "Add members" : "Assign a role"}>
      {(close) => <AssignForm {...props} onClose={close} />}
    </EditOpener>
  );
}

function DatesForm({ stored, onClose }: { stored: Stored<Membership>; onClose(): void }) {
  const { layer, role, user, periods } = stored.entity;
  const form = useForm({ periods }, ["periods"], (body) => ({
    edit: { ...replacing(stored, () => [layer, role, user]), kind: "membership", key: [layer, role, user], body },
    title: "Change the dates?",
    verb: "Save",
    done: "Saved",
    onDone: onClose,
  }));
  return (
    <FormDialog
      form={form}
      title={`When ${user} is a member of ${role}`}
      description="Several periods add up."
      onClose={onClose}
    >
      <PeriodList
        periods={form.values.periods}
        errorAt={form.errorAt}
        onPeriods={(next) => form.set({ periods: next })}
      />
    </FormDialog>
  );
}

export function MemberDates({ stored }: { stored: Stored<Membership> }) {
  const { role, user } = stored.entity;
  return (
    <EditOpener look="quiet" icon={CalendarClock} label={`Change when ${user} has ${role}`}>
      {(close) => <DatesForm stored={stored} onClose={close} />}
    </EditOpener>
  );
}
