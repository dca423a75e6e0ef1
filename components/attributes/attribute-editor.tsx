"use client";

import { links } from "@/lib/console/links";
import { valueOfText } from "@/lib/console/simulator/query";
import { ATTRIBUTE_TYPES, type Attribute, type Scope } from "@/lib/rules/attributes";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Checkbox, Field, Select, TextField } from "../ui/field";
import { Notice } from "../ui/notice";
import { MultiPicker } from "../ui/picker";
import { SCOPE_LABELS, TYPE_LABELS } from "./labels";

function AttributeForm({ stored, onClose }: { stored?: Stored<Attribute>; onClose(): void }) {
  const attribute: Attribute = stored?.entity ?? {
    scope: "user",
    name: "",
    type: "string",
    dynamic: false,
    storeOnly: false,
  };
  const initial = {
    ...attribute,
    description: attribute.description ?? "",
    values: attribute.values?.map(String) ?? [],
  };
  const form = useForm(
    initial,
    ["name", "type", "values", "description"],
    ({ scope, name, type, description, dynamic, storeOnly, values }) => {
      const closed =
        values.length > 0 && type !== "boolean"
          ? values.map((text) => valueOfText(type === "list" ? "string" : type, text))
          : undefined;
      const body = {
        type,
        description,
        values: closed,
        dynamic: scope === "user" && dynamic,
        storeOnly: scope === "object" && storeOnly,
      };
      return {
        edit: { ...replacing(stored, (old) => [old.scope, old.name]), kind: "attribute", key: [scope, name], body },
        title: `Save ${scope}.${name}?`,
        verb: "Save",
        done: "Saved",
        goTo: stored && name !== attribute.name ? links.attribute(scope, name) : undefined,
        onDone: onClose,
      };
    },
  );
  const { values, set, errorAt } = form;
  const { scope } = values;
  const isSentByCallers = scope === "user" ? values.dynamic : scope !== "object" || !values.storeOnly;
  return (
    <FormDialog form={form} title={stored ? "Edit the attribute" : "New attribute"} onClose={onClose}>
      <div className="grid gap-3 sm:grid-cols-2">
        <Field label="It describes">
          {(control) => (
            <Select
              {...control}
              disabled={!!stored}
              value={scope}
              options={Object.entries(SCOPE_LABELS) as [Scope, string][]}
              onValue={(next) => set({ scope: next })}
            />
          )}
        </Field>
        <TextField
          label="Name"
          required
          hint={`In rules: ${scope}.${values.name || "name"}`}
          value={values.name}
          onValue={(name) => set({ name })}
          error={errorAt("name")}
        />
        <Field label="Type" error={errorAt("type")}>
          {(control) => (
            <Select
              {...control}
              value={values.type}
              options={ATTRIBUTE_TYPES.map((type) => [type, TYPE_LABELS[type]])}
              onValue={(type) => set({ type })}
            />
          )}
        </Field>
        <TextField
          label="Description"
          value={values.description}
          onValue={(description) => set({ description })}
          error={errorAt("description")}
        />
      </div>
      {values.type !== "boolean" && (
        <Field label="Allowed values" hint="Leave it empty to allow any value." error={errorAt("values")}>
          {(control) => (
            <MultiPicker
              control={control}
              noun="values"
              asTyped="add"
              placeholder="Any value"
              values={values.values}
              onValues={(next) => set({ values: next })}
            />
          )}
        </Field>
      )}
      {scope === "user" && (
        <Checkbox
          label="Dynamic"
          hint="It changes by the minute, so callers send it. Static roles cannot read it."
          checked={values.dynamic}
          onValue={(dynamic) => set({ dynamic })}
        />
      )}
      {scope === "object" && (
        <Checkbox
          label="Store only"
          hint="Only the stored value counts, and whatever a caller sends is dropped."
          checked={values.storeOnly}
          onValue={(storeOnly) => set({ storeOnly })}
        />
      )}
      {isSentByCallers && (
        <Notice>
          Callers hold an API key, and are trusted with this attribute: the value that they send is used
          {scope === "user" || scope === "object" ? ", even over a stored one" : ""}.
        </Notice>
      )}
    </FormDialog>
  );
}

export function AttributeEditor({ stored }: { stored?: Stored<Attribute> }) {
  return (
    <EditOpener {...editOrNew(stored, "attribute")}>
      {(close) => <AttributeForm stored={stored} onClose={close} />}
    </EditOpener>
  );
}
