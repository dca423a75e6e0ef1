"use client";

import { History } from "lucide-react";
import { useState } from "react";
import { zoneLabel } from "@/lib/policy/time-words";
import { FormDialog, Opener } from "../forms/form-dialog";
import { useOpenView } from "../shell/use-view";
import { Button } from "../ui/button";
import { Field, TextField } from "../ui/field";
import { InstantInput } from "../ui/instant-input";
import { useModel } from "../ui/model-context";

/** An instant or a revision, as the token of a view. */
export function MomentFields({ token, onToken }: { token: string; onToken(token: string): void }) {
  const { zone } = useModel();
  const part = (kind: string) => (token.startsWith(`${kind}:`) ? token.slice(kind.length + 1) : undefined);
  return (
    <div className="grid grid-cols-[minmax(0,1fr)_7rem] gap-3">
      <Field label={`Instant (${zoneLabel(zone)})`}>
        {(control) => (
          <InstantInput
            control={control}
            zone={zone}
            value={part("at")}
            onValue={(at) => onToken(at ? `at:${at}` : "")}
          />
        )}
      </Field>
      <TextField
        label="Or revision"
        type="number"
        min={0}
        value={part("revision") ?? ""}
        onValue={(revision) => onToken(revision && `revision:${revision}`)}
      />
    </div>
  );
}

function AsOfDialog({ onClose }: { onClose(): void }) {
  const openView = useOpenView();
  const [token, setToken] = useState("");
  const form = {
    save() {
      openView(token || "live");
      onClose();
    },
    hasEdits: false,
    isBusy: false,
    notice: undefined,
    dialog: null,
  };
  return (
    <FormDialog
      form={form}
      title="See the policy as it was"
      description="Every page then shows that moment, until you go back to now."
      verb="Go there"
      onClose={onClose}
    >
      <MomentFields token={token} onToken={setToken} />
    </FormDialog>
  );
}

export function AsOf() {
  return (
    useModel().mayReadHistory && (
      <Opener icon={History} text="As of…">
        {(close) => <AsOfDialog onClose={close} />}
      </Opener>
    )
  );
}

export function OpenViewButton({
  token,
  href,
  look,
  children,
}: {
  token: string;
  href: string;
  look?: "primary";
  children: string;
}) {
  const openView = useOpenView();
  return (
    <Button look={look} onClick={() => openView(token, href)}>
      {children}
    </Button>
  );
}
