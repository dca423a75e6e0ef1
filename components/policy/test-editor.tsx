"use client";

import { Pencil } from "lucide-react";
import { REASONS, type PolicyTest, type Reason } from "@/lib/policy/model";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Field, Select, TextField } from "../ui/field";

type Outcome = PolicyTest["expect"] | Reason;

const OUTCOMES: [Outcome, string][] = [
  ["allow", "Allowed"],
  ["deny", "Denied, for any reason"],
  ...REASONS.map((reason): [Outcome, string] => [reason, `Denied: ${reason.replaceAll("_", " ")}`]),
];

function TestForm({ stored, onClose }: { stored: Stored<PolicyTest>; onClose(): void }) {
  const { name: storedName, expect, reason, ...request } = stored.entity;
  const form = useForm({ name: storedName, outcome: (reason ?? expect) as Outcome }, ["name"], ({ name, outcome }) => ({
    edit: {
      ...replacing(stored, () => [storedName]),
      kind: "test",
      key: [name],
      body: {
        ...request,
        expect: outcome === "allow" ? "allow" : "deny",
        reason: REASONS.find((one) => one === outcome),
      },
    },
    title: "Save the test?",
    verb: "Save",
    done: "Saved",
    onDone: onClose,
  }));
  const { values, set, errorAt } = form;
  return (
    <FormDialog
      form={form}
      title="Edit the test"
      description="For another request, open the test in the simulator, and save it anew."
      onClose={onClose}
    >
      <TextField label="Name" required value={values.name} onValue={(name) => set({ name })} error={errorAt("name")} />
      <Field label="It must be">
        {(control) => (
          <Select {...control} value={values.outcome} options={OUTCOMES} onValue={(outcome) => set({ outcome })} />
        )}
      </Field>
    </FormDialog>
  );
}

export function TestEditor({ stored }: { stored: Stored<PolicyTest> }) {
  return (
    <EditOpener look="quiet" icon={Pencil} label={`Edit ${stored.entity.name}`}>
      {(close) => <TestForm stored={stored} onClose={close} />}
    </EditOpener>
  );
}
