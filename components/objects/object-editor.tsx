"use client";

import { links } from "@/lib/console/links";
import type { StoredObject } from "@/lib/policy/model";
import type { Attribute } from "@/lib/rules/attributes";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { textsOf, ValueFields, valuesOf } from "../forms/value-fields";
import { Field, TextField } from "../ui/field";
import { Picker } from "../ui/picker";

interface Props {
  stored?: Stored<StoredObject>;
  attributes: Attribute[];
}

function ObjectForm({ stored, attributes, onClose }: Props & { onClose(): void }) {
  const object = stored?.entity;
  const form = useForm(
    { type: object?.type ?? "", id: object?.id ?? "", texts: textsOf(attributes, object?.attributes) },
    ["type", "id", "attributes"],
    ({ type, id, texts }) => ({
      edit: {
        ...replacing(stored, (old) => [old.type, old.id]),
        kind: "object",
        key: [type, id],
        body: { attributes: valuesOf(attributes, texts) },
      },
      title: `Save ${type} ${id}?`,
      verb: "Save",
      done: "Saved",
      goTo: object && object.id !== id ? links.object(type, id) : undefined,
      onDone: onClose,
    }),
  );
  const { values, set, errorAt } = form;
  return (
    <FormDialog form={form} title={object ? `Edit the ${object.type}` : "New object"} onClose={onClose}>
      <div className="grid gap-3 sm:grid-cols-2">
        {!object && (
          <Field label="Type" error={errorAt("type")}>
            {(control) => (
              <Picker
                control={control}
                noun="object types"
                source={{ kind: "objectType" }}
                value={values.type}
                onPick={({ value }) => set({ type: value })}
              />
            )}
          </Field>
        )}
        <TextField label="Id" required value={values.id} onValue={(id) => set({ id })} error={errorAt("id")} />
      </div>
      <ValueFields attributes={attributes} texts={values.texts} errorAt={errorAt} onTexts={(texts) => set({ texts })} />
    </FormDialog>
  );
}

export function ObjectEditor(props: Props) {
  return (
    <EditOpener {...editOrNew(props.stored, "object")}>
      {(close) => <ObjectForm {...props} onClose={close} />}
    </EditOpener>
  );
}
