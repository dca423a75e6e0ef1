"use client";

import { links } from "@/lib/console/links";
import { formOfConstraint, type Constraint } from "@/lib/policy/model";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { NameFields } from "../forms/name-fields";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { RolePicker } from "../roles/role-picker";
import { Checkbox, Field, TextField } from "../ui/field";
import { Picker } from "../ui/picker";
import { FORMS, type ConstraintForm as Form } from "./forms";

function ConstraintForm({ stored, onClose }: { stored?: Stored<Constraint>; onClose(): void }) {
  const constraint = stored?.entity ?? { name: "", roles: [], max: 1, scope: "assignment" };
  const initial = {
    name: constraint.name,
    description: constraint.description ?? "",
    roles: constraint.roles,
    max: String(constraint.max),
    form: formOfConstraint(constraint),
    under: constraint.under ?? "",
  };
  const form = useForm(
    initial,
    ["name", "description", "roles", "max", "under"],
    ({ name, description, roles, max, form: kind, under }) => ({
      edit: {
        ...replacing(stored, (old) => [old.name]),
        kind: "constraint",
        key: [name],
        body: { description, roles, max: Number(max), ...(kind === "under" ? { under } : { scope: kind }) },
      },
      title: `Save ${name}?`,
      verb: "Save",
      done: "Saved",
      goTo: stored && constraint.name !== name ? links.constraint(name) : undefined,
      onDone: onClose,
    }),
  );
  const { values, set, errorAt } = form;
  const neverBites = values.roles.length > 0 && values.roles.length <= Number(values.max);
  return (
    <FormDialog form={form} title={stored ? "Edit the constraint" : "New constraint"} onClose={onClose}>
      <NameFields form={form} />
      <div className="grid grid-cols-[minmax(0,1fr)_5rem] gap-3">
        <Field
          label="Static roles"
          hint={
            neverBites ? "With no more roles than the most allowed, it can never apply." : "Inherited ones count too."
          }
          error={errorAt("roles")}
        >
          {(control) => <RolePicker control={control} values={values.roles} onValues={(roles) => set({ roles })} />}
        </Field>
        <TextField
          label="At most"
          type="number"
          min={0}
          required
          value={values.max}
          onValue={(max) => set({ max })}
          error={errorAt("max")}
        />
      </div>
      <fieldset className="space-y-2.5">
        <legend className="caption mb-1.5">Form</legend>
        {(Object.keys(FORMS) as Form[]).map((kind) => (
          <Checkbox
            key={kind}
            type="radio"
            name="form"
            label={FORMS[kind].title}
            hint={FORMS[kind].sentence}
            checked={values.form === kind}
            onValue={() => set({ form: kind })}
          />
        ))}
      </fieldset>
      {values.form === "under" && (
        <Field label="The dynamic role that it bars" error={errorAt("under")}>
          {(control) => (
            <Picker
              control={control}
              noun="roles"
              source={{ kind: "role", within: "dynamic" }}
              value={values.under}
              onPick={({ value }) => set({ under: value })}
            />
          )}
        </Field>
      )}
    </FormDialog>
  );
}

export function ConstraintEditor({ stored }: { stored?: Stored<Constraint> }) {
  return (
    <EditOpener {...editOrNew(stored, "constraint")}>
      {(close) => <ConstraintForm stored={stored} onClose={close} />}
    </EditOpener>
  );
}
