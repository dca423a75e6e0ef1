"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { addWebhook, changeWebhook } from "@/app/actions/webhooks";
import { ALL_EVENTS } from "@/lib/webhooks/events";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { Checkbox, TextField } from "../ui/field";
import { EVENT_CHOICES, eventsInWords } from "./event-choices";
import { NewSecret } from "./new-secret";

interface Values {
  name: string;
  url: string;
  events: string[];
}
type Stored = Values & { id: string };
type ValuesForm = ReturnType<typeof useActionForm<Values, unknown>>;

const BLANK: Values = { name: "", url: "", events: [ALL_EVENTS] };
const FIRST_CHOSEN = ["policy.changed", "policy.conflict"];

function EventFields({ form: { values, set, errorAt } }: { form: ValuesForm }) {
  const { events } = values;
  // What was chosen through the API stays on offer.
  const [offered] = useState(() => [...new Set([...Object.keys(EVENT_CHOICES), ...events])]);
  const isAll = events.includes(ALL_EVENTS);
  const toggle = (pattern: string, isChosen: boolean) =>
    set({ events: isChosen ? [...events, pattern] : events.filter((other) => other !== pattern) });
  return (
    <fieldset className="space-y-2.5">
      <legend className="caption mb-1.5">What to send</legend>
      <Checkbox
        type="radio"
        name="events"
        label="Everything in the audit log"
        hint="For a SIEM. It includes events that later releases add."
        checked={isAll}
        onValue={() => set({ events: [ALL_EVENTS] })}
      />
      <Checkbox
        type="radio"
        name="events"
        label="Only some events"
        hint="For a chat channel, or for automation."
        checked={!isAll}
        onValue={() => set({ events: FIRST_CHOSEN })}
      />
      {!isAll && (
        <div className="space-y-2 pl-6">
          {offered
            .filter((pattern) => pattern !== ALL_EVENTS)
            .map((pattern) => (
              <Checkbox
                key={pattern}
                label={<span className="font-normal">{eventsInWords([pattern])}</span>}
                checked={events.includes(pattern)}
                onValue={(isChosen) => toggle(pattern, isChosen)}
              />
            ))}
        </div>
      )}
      {errorAt("events") && (
        <p role="alert" className="text-xs text-deny">
          Choose one or more events.
        </p>
      )}
    </fieldset>
  );
}

function WebhookFields({ form }: { form: ValuesForm }) {
  const { values, set, errorAt } = form;
  const isPlainHttp = /^\s*http:/i.test(values.url);
  return (
    <>
      <TextField
        label="URL"
        required
        inputMode="url"
        placeholder="https://siem.example.org/hooks/fa-rbac"
        hint={
          isPlainHttp
            ? "Over http://, anyone on the way can read the messages. Use https:// if you can."
            : "Auditors and the log see only its host, since the rest may hold a token."
        }
        value={values.url}
        onValue={(url) => set({ url })}
        error={errorAt("url")}
      />
      <TextField
        label="Name"
        maxLength={120}
        hint="Empty means the URL's host."
        value={values.name}
        onValue={(name) => set({ name })}
      />
      <EventFields form={form} />
    </>
  );
}

function NewForm({ onClose }: { onClose(): void }) {
  const router = useRouter();
  const [made, setMade] = useState<{ id: string; secret: string }>();
  const add = ({ name, url, events }: Values) => addWebhook(name, url, events);
  const form = useActionForm(BLANK, add, "The webhook is added", setMade);
  if (made) return <NewSecret secret={made.secret} onClose={() => router.push(`/webhooks/${made.id}`)} />;
  return (
    <FormDialog
      form={form}
      title="New webhook"
      description="It gets what happens from now on, and nothing from before."
      verb="Add the webhook"
      onClose={onClose}
    >
      <WebhookFields form={form} />
    </FormDialog>
  );
}

function EditForm({ stored: { id, ...initial }, onClose }: { stored: Stored; onClose(): void }) {
  const change = ({ name, url, events }: Values) => changeWebhook(id, name, url, events);
  const form = useActionForm(initial, change, "Saved", onClose);
  return (
    <FormDialog
      form={form}
      title={`Edit “${initial.name}”`}
      description="It keeps its secret and its place in the log, so entries that are waiting follow the new settings."
      onClose={onClose}
    >
      <WebhookFields form={form} />
    </FormDialog>
  );
}

export function WebhookEditor({ stored }: { stored?: Stored }) {
  return (
    <EditOpener {...editOrNew(stored, "webhook")}>
      {(close) => (stored ? <EditForm stored={stored} onClose={close} /> : <NewForm onClose={close} />)}
    </EditOpener>
  );
}
