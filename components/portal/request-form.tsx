"use client";

import { useRouter } from "next/navigation";
import { askForRole } from "@/app/actions/requests";
import { links } from "@/lib/console/links";
import { durationInWords, lengthOf } from "@/lib/policy/durations";
import { zoneLabel } from "@/lib/policy/time-words";
import { useActionForm } from "../forms/use-action";
import { Button } from "../ui/button";
import { DurationInput } from "../ui/duration-input";
import { Field, TextArea, TextField } from "../ui/field";
import { InstantInput } from "../ui/instant-input";
import { useModel } from "../ui/model-context";

const LONGEST_SUGGESTED = "P1D";

interface Props {
  role: string;
  maxDuration: string;
  isSelfActivation: boolean;
  task?: string;
}

export function RequestForm({ role, maxDuration, isSelfActivation, task = "" }: Props) {
  const router = useRouter();
  const { zone } = useModel();
  const suggested = lengthOf(maxDuration) > lengthOf(LONGEST_SUGGESTED) ? LONGEST_SUGGESTED : maxDuration;
  const form = useActionForm(
    { reason: "", duration: suggested, task, from: undefined as string | undefined },
    (values) => askForRole(role, values.duration, values.reason, values.task.trim() || undefined, values.from),
    isSelfActivation ? "Activated" : "Sent",
    ({ id }) => router.push(links.ownRequest(id)),
  );
  const { values, set, errorAt } = form;
  return (
    <form className="space-y-4" onSubmit={(event) => (event.preventDefault(), form.save())}>
      <TextArea
        label="Why do you need it?"
        required
        hint={`${isSelfActivation ? "The role's owners" : "The approvers"} read this, and it stays in the audit log.`}
        value={values.reason}
        onValue={(reason) => set({ reason })}
        error={errorAt("reason")}
      />
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="For how long" hint={`${durationInWords(maxDuration)} at most.`} error={errorAt("duration")}>
          {(control) => (
            <DurationInput control={control} initial={suggested} onValue={(duration) => set({ duration })} />
          )}
        </Field>
        <TextField
          label="Task or ticket (optional)"
          hint="Your access ends when it is completed."
          value={values.task}
          onValue={(named) => set({ task: named })}
          error={errorAt("task")}
        />
        {!isSelfActivation && (
          <Field
            label={`Start (optional, ${zoneLabel(zone)} time)`}
            hint="Left empty, it starts once it is approved."
            error={errorAt("from")}
          >
            {(control) => (
              <InstantInput control={control} zone={zone} value={values.from} onValue={(from) => set({ from })} />
            )}
          </Field>
        )}
      </div>
      {form.notice}
      <Button type="submit" look="primary" className="max-sm:h-10 max-sm:w-full" disabled={form.isBusy}>
        {isSelfActivation ? "Activate now" : "Send the request"}
      </Button>
    </form>
  );
}
