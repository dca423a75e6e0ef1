"use client";

import { Settings } from "lucide-react";
import { configureDecisionLog } from "@/app/actions/decision-log";
import type { DecisionLogSettings } from "@/lib/store/decision-log-settings";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { Checkbox, TextField } from "../ui/field";

function SettingsForm({ settings, onClose }: { settings: DecisionLogSettings; onClose(): void }) {
  const form = useActionForm(
    { enabled: settings.enabled, days: String(settings.retentionDays) },
    ({ enabled, days }) => configureDecisionLog(enabled, Number(days)),
    "Saved",
    onClose,
  );
  return (
    <FormDialog form={form} title="The decision log's settings" onClose={onClose}>
      <Checkbox
        label="Record decisions"
        hint="Each request is kept whole, with its attributes."
        checked={form.values.enabled}
        onValue={(enabled) => form.set({ enabled })}
      />
      <TextField
        label="Days to keep them"
        type="number"
        min={1}
        required
        hint="Older ones are deleted for good."
        value={form.values.days}
        onValue={(days) => form.set({ days })}
        error={form.errorAt("retentionDays")}
      />
    </FormDialog>
  );
}

export function LogSettings({ settings }: { settings: DecisionLogSettings }) {
  return (
    <EditOpener icon={Settings} text="Settings">
      {(close) => <SettingsForm settings={settings} onClose={close} />}
    </EditOpener>
  );
}
