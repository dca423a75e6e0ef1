"use client";

import { Pencil } from "lucide-react";
import type { Settings } from "@/lib/policy/model";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Checkbox, Field } from "../ui/field";
import { MultiPicker } from "../ui/picker";
import { ZonePicker } from "../ui/zone-picker";

function SettingsForm({ stored, onClose }: { stored: Stored<Settings>; onClose(): void }) {
  const form = useForm(stored.entity, ["timezone", "subjectTypes"], (body) => ({
    edit: { ...replacing(stored, () => []), kind: "settings", key: [], body },
    title: "Save the settings?",
    verb: "Save",
    done: "Saved",
    onDone: onClose,
  }));
  const { values, set, errorAt } = form;
  return (
    <FormDialog form={form} title="Edit the policy's settings" onClose={onClose}>
      <Field
        label="Time zone"
        hint="The default for schedules, and the zone in which the console shows times."
        error={errorAt("timezone")}
      >
        {(control) => (
          <ZonePicker control={control} value={values.timezone} onValue={(timezone) => set({ timezone })} />
        )}
      </Field>
      <Checkbox
        label="Require sessions"
        hint="A request that names no live session is denied."
        checked={values.sessions === "required"}
        onValue={(isRequired) => set({ sessions: isRequired ? "required" : "optional" })}
      />
      <Field
        label="Subject types"
        hint="The values of subject.type that mean one of these users."
        error={errorAt("subjectTypes")}
      >
        {(control) => (
          <MultiPicker
            control={control}
            noun="subject types"
            asTyped="add"
            values={values.subjectTypes}
            onValues={(subjectTypes) => set({ subjectTypes })}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function SettingsEditor({ stored }: { stored: Stored<Settings> }) {
  return (
    <EditOpener icon={Pencil} text="Edit">
      {(close) => <SettingsForm stored={stored} onClose={close} />}
    </EditOpener>
  );
}
