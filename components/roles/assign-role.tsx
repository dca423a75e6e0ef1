"use client";

import { CalendarClock, UserPlus } from "lucide-react";
import { joinFew } from "@/lib/base/text/phrases";
import { roleOfParam, roleParam } from "@/lib/console/simulator/query";
import type { Membership, Period } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { PeriodFields, PeriodList } from "../forms/period-fields";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Field } from "../ui/field";
import { MultiPicker } from "../ui/picker";
import { AnyRolePicker } from "./any-role-picker";

/** Either the users or the role is given, and the form asks for the other. */
type Props = ({ users: string[]; role?: never } | { users?: never; role: { layer: Layer; name: string } }) & {
  /** What to call the users, in place of their ids. */
  who?: string;
  onDone?(): void;
};

function AssignForm({ users, role, who, onDone, onClose }: Props & { onClose(): void }) {
  const initial = { roles: role ? [roleParam(role)] : [], users: users ?? [], period: {} as Period };
  const form = useForm(initial, ["role", "users", "from", "until"], ({ roles, ...values }) => {
    const chosen = roles.map(roleOfParam);
    const [{ layer, name } = roleOfParam(""), ...others] = chosen;
    return {
      edit: { action: "assign", layer, role: name, others, ...values },
      title: `Assign ${joinFew(chosen.map((each) => each.name))} to ${who ?? joinFew(values.users)}?`,
      verb: "Assign",
      done: "Assigned",
      onDone() {
        onClose();
        onDone?.();
      },
    };
  });
  const { values, set, errorAt } = form;
  return (
    <FormDialog
      form={form}
      verb="Assign"
      title={role ? `Add members to ${role.name}` : `Assign roles to ${who ?? joinFew(users)}`}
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
        <Field label="Roles" error={errorAt("role")}>
          {(control) => (
            <AnyRolePicker
              control={control}
              placeholder="Choose roles"
              values={values.roles}
              onValues={(roles) => set({ roles })}
            />
          )}
        </Field>
      )}
      <PeriodFields period={values.period} errorAt={errorAt} onPeriod={(period) => set({ period })} />
    </FormDialog>
  );
}

export function AssignRole(props: Props) {
  return (
    <EditOpener icon={UserPlus} text={props.role ? "Add members" : "Assign roles"}>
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
