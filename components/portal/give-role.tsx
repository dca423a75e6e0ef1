"use client";

import { Plus } from "lucide-react";
import { addMember, lend } from "@/app/actions/requests";
import { durationInWords } from "@/lib/policy/durations";
import { zoneLabel } from "@/lib/policy/time-words";
import { FormDialog, Opener } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { Field, TextField } from "../ui/field";
import { InstantInput } from "../ui/instant-input";
import { useModel } from "../ui/model-context";

interface Props {
  role: string;
  /** An owner assigns it, and a holder lends it. */
  how: "assign" | "lend";
  /** What the other person gets. */
  description: string;
  maxDuration?: string;
}

function GiveForm({ role, how, description, maxDuration, onClose }: Props & { onClose(): void }) {
  const { zone } = useModel();
  const isLoan = how === "lend";
  const form = useActionForm(
    { user: "", note: "", until: undefined as string | undefined },
    ({ user, note, until }) =>
      isLoan ? lend(role, user.trim(), until ?? "") : addMember(role, user.trim(), note, until),
    isLoan ? "Lent" : "Added",
    onClose,
  );
  const { values, set, errorAt } = form;
  const mustEnd = isLoan || maxDuration !== undefined;
  return (
    <FormDialog
      form={form}
      title={isLoan ? `Lend ${role}` : `Add a member to ${role}`}
      description={description}
      verb={isLoan ? "Lend" : "Add"}
      onClose={onClose}
    >
      <TextField
        label="Their user id"
        required
        autoCapitalize="off"
        hint="They find it at the top of My access."
        value={values.user}
        onValue={(user) => set({ user })}
        error={errorAt("user")}
      />
      <Field
        label={`Until (${mustEnd ? "" : "optional, "}${zoneLabel(zone)} time)`}
        hint={maxDuration && `${durationInWords(maxDuration)} from now at most.`}
        error={errorAt("until")}
      >
        {(control) => (
          <InstantInput
            control={{ ...control, required: mustEnd }}
            zone={zone}
            value={values.until}
            onValue={(until) => set({ until })}
          />
        )}
      </Field>
      {!isLoan && (
        <TextField
          label="Note (optional)"
          value={values.note}
          onValue={(note) => set({ note })}
          error={errorAt("note")}
        />
      )}
    </FormDialog>
  );
}

export function GiveRole(props: Props) {
  const look =
    props.how === "lend" ? { text: "Lend" } : ({ text: "Add a member", icon: Plus, look: "primary" } as const);
  return <Opener {...look}>{(close) => <GiveForm {...props} onClose={close} />}</Opener>;
}
