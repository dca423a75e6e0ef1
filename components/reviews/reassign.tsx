"use client";

import { toast } from "sonner";
import { reassignInReview } from "@/app/actions/reviews";
import { count } from "@/lib/base/text/phrases";
import { FormDialog, Opener } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { useSelection } from "../table/data-table";
import { Field } from "../ui/field";
import { Picker } from "../ui/picker";

interface Props {
  review: string;
  which: Parameters<typeof reassignInReview>[1];
  /** It follows "Reassign". */
  what: string;
  onDone?(): void;
}

/** No user has an empty id, and a picker takes an empty value for no choice. */
const ADMINISTRATORS = { value: "\0", label: "The administrators" };

function ReassignForm({ review, which, what, onDone, onClose }: Props & { onClose(): void }) {
  const form = useActionForm(
    { to: "", name: "" },
    ({ to }) => reassignInReview(review, which, to === ADMINISTRATORS.value ? null : to),
    "Reassigned",
    ({ ownItems }) => {
      if (ownItems > 0) toast(`${count(ownItems, "item")} stayed, since nobody reviews their own.`);
      onDone?.();
      onClose();
    },
  );
  return (
    <FormDialog
      form={form}
      title={`Reassign ${what}`}
      description="What is decided already stays as it is."
      verb="Reassign"
      onClose={onClose}
    >
      <Field label="To" error={form.errorAt("to")}>
        {(control) => (
          <Picker
            control={control}
            noun="users"
            source={{ kind: "user" }}
            local={[ADMINISTRATORS]}
            value={form.values.to}
            onPick={({ value, label }) => form.set({ to: value, name: label })}
          >
            {form.values.name}
          </Picker>
        )}
      </Field>
    </FormDialog>
  );
}

export function Reassign(props: Props) {
  return <Opener text="Reassign">{(close) => <ReassignForm {...props} onClose={close} />}</Opener>;
}

export function ReassignSelected({ review }: { review: string }) {
  const { keys, clear } = useSelection();
  return <Reassign review={review} which={{ items: keys }} what={count(keys.length, "item")} onDone={clear} />;
}
