"use client";

import { links } from "@/lib/console/links";
import type { User } from "@/lib/policy/model";
import type { Attribute } from "@/lib/rules/attributes";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { textsOf, ValueFields, valuesOf } from "../forms/value-fields";
import { Checkbox, TextField } from "../ui/field";

interface Props {
  stored?: Stored<User>;
  attributes: Attribute[];
}

function UserForm({ stored, attributes, onClose }: Props & { onClose(): void }) {
  const user = stored?.entity;
  const initial = {
    id: user?.id ?? "",
    name: user?.name ?? "",
    disabled: user?.disabled ?? false,
    texts: textsOf(attributes, user?.attributes),
  };
  const form = useForm(initial, ["id", "name", "attributes"], ({ id, name, disabled, texts }) => ({
    edit: {
      ...replacing(stored, (old) => [old.id]),
      kind: "user",
      key: [id],
      body: { name, disabled, attributes: valuesOf(attributes, texts) },
    },
    title: `Save ${name || id}?`,
    verb: "Save",
    done: "Saved",
    goTo: user && user.id !== id ? links.user(id) : undefined,
    onDone: onClose,
  }));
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
        <TextField label="Name" value={values.name} onValue={(name) => set({ name })} error={errorAt("name")} />
      </div>
      <Checkbox
        label="Disabled"
        hint="A disabled user is denied everything, and keeps their roles."
        checked={values.disabled}
        onValue={(disabled) => set({ disabled })}
      />
      <ValueFields attributes={attributes} texts={values.texts} errorAt={errorAt} onTexts={(texts) => set({ texts })} />
    </FormDialog>
  );
}

export function UserEditor(props: Props) {
  return (
    <EditOpener {...editOrNew(props.stored, "user")}>{(close) => <UserForm {...props} onClose={close} />}</EditOpener>
  );
}
