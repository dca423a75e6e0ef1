"use client";

import { Check, X } from "lucide-react";
import { useRef } from "react";
import { approve, deny } from "@/app/actions/requests";
import { useActionForm } from "../forms/use-action";
import { Button } from "../ui/button";
import { DurationInput } from "../ui/duration-input";
import { Field, TextArea } from "../ui/field";

interface Props {
  id: string;
  stage: number;
  duration: string;
  mayApprove: boolean;
}

export function DecisionForm({ id, stage, duration, mayApprove }: Props) {
  const isDenial = useRef(false);
  const form = useActionForm(
    { note: "", duration },
    (values) => (isDenial.current ? deny(id, stage, values.note) : approve(id, stage, values.note, values.duration)),
    "Your decision is recorded",
  );
  const { values, set, errorAt } = form;
  function decide(denies: boolean) {
    isDenial.current = denies;
    return form.save();
  }
  return (
    // Enter in a field must not approve.
    <div className="space-y-4">
      {mayApprove && (
        <Field label="Grant it for" hint="You can shorten it." error={errorAt("duration")}>
          {(control) => (
            <DurationInput control={control} initial={duration} onValue={(shorter) => set({ duration: shorter })} />
          )}
        </Field>
      )}
      <TextArea
        label="Note (optional)"
        hint="They will read it."
        value={values.note}
        onValue={(note) => set({ note })}
        error={errorAt("note")}
      />
      {form.notice}
      <div className="flex gap-2 max-sm:*:h-10 max-sm:*:flex-1">
        <Button look="primary" icon={Check} disabled={form.isBusy || !mayApprove} onClick={() => decide(false)}>
          Approve
        </Button>
        <Button icon={X} disabled={form.isBusy} onClick={() => decide(true)}>
          Deny
        </Button>
      </div>
    </div>
  );
}
