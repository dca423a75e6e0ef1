"use client";

import { Plus } from "lucide-react";
import { useState } from "react";
import { makeKey } from "@/app/actions/keys";
import { KEY_SCOPES, SCOPE_SUMMARIES, type KeyScope } from "@/lib/auth/permissions";
import { capitalize } from "@/lib/base/text/phrases";
import { zoneLabel } from "@/lib/policy/time-words";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { Checkbox, Field, TextField } from "../ui/field";
import { InstantInput } from "../ui/instant-input";
import { useModel } from "../ui/model-context";
import { SecretDialog } from "../ui/secret-dialog";

function KeyForm({ scope: chosen, onClose }: { scope: KeyScope; onClose(): void }) {
  const { zone } = useModel();
  const [made, setMade] = useState<{ token: string }>();
  const form = useActionForm(
    { name: "", scopes: [chosen], expiresAt: undefined as string | undefined },
    ({ name, scopes, expiresAt }) => makeKey(name, scopes, expiresAt),
    "The key is made",
    setMade,
  );
  const { values, set, errorAt } = form;
  if (made) {
    const description = "Only its hash is stored, so it cannot be shown again.";
    return <SecretDialog label="the key" secret={made.token} description={description} onClose={onClose} />;
  }
  return (
    <FormDialog form={form} title="New API key" verb="Create the key" onClose={onClose}>
      <TextField
        label="Name"
        required
        hint="What will use it. The audit log shows this name."
        value={values.name}
        onValue={(name) => set({ name })}
        error={errorAt("name")}
      />
      <fieldset className="space-y-2.5">
        <legend className="caption mb-1.5">Scopes</legend>
        {KEY_SCOPES.map((scope) => (
          <Checkbox
            key={scope}
            label={capitalize(scope)}
            hint={SCOPE_SUMMARIES[scope]}
            checked={values.scopes.includes(scope)}
            onValue={(has) =>
              set({ scopes: has ? [...values.scopes, scope] : values.scopes.filter((other) => other !== scope) })
            }
          />
        ))}
        {errorAt("scopes") && (
          <p role="alert" className="text-xs text-deny">
            {errorAt("scopes")}
          </p>
        )}
      </fieldset>
      <Field label={`Expires (${zoneLabel(zone)})`} hint="Empty means never." error={errorAt("expiresAt")}>
        {(control) => (
          <InstantInput
            control={control}
            zone={zone}
            value={values.expiresAt}
            onValue={(expiresAt) => set({ expiresAt })}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function NewKey({ scope = "decide", text = "New API key" }: { scope?: KeyScope; text?: string }) {
  return (
    <EditOpener look="primary" icon={Plus} text={text}>
      {(close) => <KeyForm scope={scope} onClose={close} />}
    </EditOpener>
  );
}
