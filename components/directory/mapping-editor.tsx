"use client";

import { Pencil } from "lucide-react";
import { useId } from "react";
import { own } from "@/lib/base/json";
import type { Directory } from "@/lib/operations/directory/get-directory";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { useForm } from "../forms/use-form";
import { Field, Select, TextField } from "../ui/field";
import { COMMON_SOURCES, shortSource } from "./sources";

type Props = Pick<Directory, "idFrom" | "mapping">;

const ID_SOURCES = [
  ["userName", "userName"],
  ["externalId", "externalId"],
] as const;

function MappingForm({ idFrom, mapping, onClose }: Props & { onClose(): void }) {
  const listId = useId();
  const stored = Object.fromEntries(Object.entries(mapping).map(([name, source]) => [name, shortSource(source ?? "")]));
  const form = useForm({ idFrom, texts: stored }, ["mapping"], (values) => {
    const edited = Object.entries(values.texts).filter(([name, text]) => text.trim() !== own(stored, name));
    const changed = Object.fromEntries(edited.map(([name, text]) => [name, text.trim() || null]));
    return {
      url: "/api/console/directory",
      body: JSON.stringify({ idFrom: values.idFrom, mapping: changed }),
      title: "Save the mapping?",
      verb: "Save",
      done: "Saved",
      onDone: onClose,
    };
  });
  const { values, set, errorAt } = form;
  return (
    <FormDialog
      form={form}
      title="Edit the mapping"
      description="Give a SCIM path for each attribute, or leave it empty. Saving fills everyone in again, and first shows whose access that changes."
      onClose={onClose}
    >
      <Field label="A new user's id" hint="What applications send as the subject. Those who exist keep theirs.">
        {(control) => (
          <Select {...control} value={values.idFrom} options={ID_SOURCES} onValue={(idFrom) => set({ idFrom })} />
        )}
      </Field>
      {Object.entries(values.texts).map(([name, text]) => (
        <TextField
          key={name}
          label={name}
          list={listId}
          placeholder="Not filled"
          spellCheck={false}
          value={text}
          onValue={(typed) => set({ texts: { ...values.texts, [name]: typed } })}
          error={errorAt(`mapping.${name}`)}
        />
      ))}
      <datalist id={listId}>
        {COMMON_SOURCES.map((source) => (
          <option key={source} value={source} />
        ))}
      </datalist>
    </FormDialog>
  );
}

export function MappingEditor(props: Props) {
  return (
    <EditOpener icon={Pencil} text="Edit">
      {(close) => <MappingForm {...props} onClose={close} />}
    </EditOpener>
  );
}
