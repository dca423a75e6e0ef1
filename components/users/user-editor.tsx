"use client";

import { links } from "@/lib/console/links";
import { roleOfParam } from "@/lib/console/simulator/query";
import type { User } from "@/lib/policy/model";
import type { Attribute } from "@/lib/rules/attributes";
import { OVERWRITTEN } from "../directory/marks";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { textsOf, ValueFields, valuesOf } from "../forms/value-fields";
import { AnyRolePicker } from "../roles/any-role-picker";
import { Checkbox, Field, TextField } from "../ui/field";
import { LikeUser } from "./like-user";

interface Props {
  stored?: Stored<User>;
  attributes: Attribute[];
  /** Given for a user whom the directory provisioned: the attributes that it fills. */
  managed?: string[];
}

function UserForm({ stored, attributes, managed, onClose }: Props & { onClose(): void }) {
  const user = stored?.entity;
  const initial = {
    id: user?.id ?? "",
    name: user?.name ?? "",
    disabled: user?.disabled ?? false,
    texts: textsOf(attributes, user?.attributes),
    roles: [] as string[],
  };
  const form = useForm(initial, ["id", "name", "attributes"], ({ id, name, disabled, texts, roles }) => {
    const body = { name, disabled, attributes: valuesOf(attributes, texts) };
    return {
      edit: stored
        ? { ...replacing(stored, (old) => [old.id]), kind: "user", key: [id], body }
        : { action: "onboard", id, body, roles: roles.map(roleOfParam) },
      title: `Save ${name || id}?`,
      verb: "Save",
      done: "Saved",
      goTo: user?.id !== id ? links.user(id) : undefined,
      onDone: onClose,
    };
  });
  const { values, set, errorAt } = form;
  return (
    <FormDialog form={form} title={user ? "Edit the user" : "New user"} onClose={onClose}>
      <div className="grid gap-3 sm:grid-cols-2">
        <TextField
          label="Id"
          hint="What applications send as the subject."
          required
          value={values.id}
          onValue={(id) => set({ id })}
          error={errorAt("id")}
        />
        <TextField
          label="Name"
          hint={managed && OVERWRITTEN}
          data-first={user ? "" : undefined}
          value={values.name}
          onValue={(name) => set({ name })}
          error={errorAt("name")}
        />
      </div>
      {!user && (
        <>
          <LikeUser
            onTemplate={({ roles, attributes: copied }) => set({ roles, texts: textsOf(attributes, copied) })}
          />
          <Field label="Roles" hint="Other roles may come by rule, from the attributes.">
            {(control) => (
              <AnyRolePicker
                control={control}
                placeholder="None"
                values={values.roles}
                onValues={(roles) => set({ roles })}
              />
            )}
          </Field>
        </>
      )}
      <Checkbox
        label="Disabled"
        hint="A disabled user is denied everything, and keeps their roles."
        checked={values.disabled}
        onValue={(disabled) => set({ disabled })}
      />
      <ValueFields
        attributes={attributes}
        managed={managed}
        texts={values.texts}
        errorAt={errorAt}
        onTexts={(texts) => set({ texts })}
      />
    </FormDialog>
  );
}

export function UserEditor(props: Props) {
  return (
    <EditOpener {...editOrNew(props.stored, "user")}>{(close) => <UserForm {...props} onClose={close} />}</EditOpener>
  );
}
