"use client";

import { Plus } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { startDraft } from "@/app/actions/drafts";
import { FormDialog, Opener } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { useOpenView } from "../shell/use-view";
import { TextField } from "../ui/field";

function DraftForm({ onClose }: { onClose(): void }) {
  const openView = useOpenView();
  const [started, setStarted] = useState<string>();
  const form = useActionForm({ name: "" }, ({ name }) => startDraft(name), "The draft is open", setStarted);
  // In an effect, so that the form no longer counts as unsaved when the page is left.
  const open = useEffectEvent(openView);
  useEffect(() => void (started && open(`draft:${started}`, "/roles/static")), [started]);
  return (
    <FormDialog
      form={form}
      title="New draft"
      description="You make its changes in the ordinary editors. None is in force until an administrator publishes it."
      verb="Start"
      onClose={onClose}
    >
      <TextField
        label="Name"
        required
        maxLength={120}
        value={form.values.name}
        onValue={(name) => form.set({ name })}
        error={form.errorAt("name")}
      />
    </FormDialog>
  );
}

export function NewDraft() {
  return (
    <Opener look="primary" icon={Plus} text="New draft">
      {(close) => <DraftForm onClose={close} />}
    </Opener>
  );
}
