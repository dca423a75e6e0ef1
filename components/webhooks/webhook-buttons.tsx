"use client";

import { Pause, Play, RotateCw, Send, type LucideIcon } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState, useTransition } from "react";
import { toast } from "sonner";
import { pauseWebhook, retryWebhook, rotateWebhookSecret, testWebhook } from "@/app/actions/webhooks";
import type { Outcome } from "@/lib/console/adapters";
import { FormDialog, Opener } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { Button } from "../ui/button";
import { NO_CONNECTION } from "../ui/fetch-json";
import { NewSecret } from "./new-secret";

interface Props<Value> {
  icon: LucideIcon;
  text: string;
  busyText?: string;
  action(): Promise<Outcome<Value>>;
  /** Says how it went. */
  report(value: Value): string;
}

/** Runs a server action without asking first. */
function ActionButton<Value>({ icon, text, busyText = text, action, report }: Props<Value>) {
  const router = useRouter();
  const [isBusy, start] = useTransition();
  async function run() {
    const outcome = await action().catch(() => NO_CONNECTION);
    toast(outcome.ok ? report(outcome.value) : outcome.problem.detail);
    router.refresh();
  }
  return (
    <Button icon={icon} disabled={isBusy} onClick={() => start(run)}>
      {isBusy ? busyText : text}
    </Button>
  );
}

export function TestButton({ id }: { id: string }) {
  return (
    <ActionButton
      icon={Send}
      text="Send a test"
      busyText="Sending…"
      action={() => testWebhook(id)}
      report={({ delivered, outcome }) => `The test ${delivered ? "was delivered" : "failed"}. ${outcome}`}
    />
  );
}

export function RetryButton({ id }: { id: string }) {
  return (
    <ActionButton icon={RotateCw} text="Retry now" action={() => retryWebhook(id)} report={() => "Trying again."} />
  );
}

export function PauseButton({ id, paused }: { id: string; paused: boolean }) {
  return (
    <ActionButton
      icon={paused ? Play : Pause}
      text={paused ? "Resume" : "Pause"}
      action={() => pauseWebhook(id, !paused)}
      report={() => (paused ? "Resumed." : "Paused.")}
    />
  );
}

function Rotation({ id, onClose }: { id: string; onClose(): void }) {
  const [made, setMade] = useState<{ secret: string }>();
  const form = useActionForm({}, () => rotateWebhookSecret(id), "The webhook has a new secret", setMade);
  if (made) return <NewSecret secret={made.secret} onClose={onClose} />;
  return (
    <FormDialog form={form} title="Rotate the secret?" verb="Rotate" onClose={onClose}>
      <p>
        You get a new secret. For 24 hours, messages are signed with both the new one and the present one, so the
        receiver can change over without missing any.
      </p>
    </FormDialog>
  );
}

export function RotateButton({ id }: { id: string }) {
  return <Opener text="Rotate the secret">{(close) => <Rotation id={id} onClose={close} />}</Opener>;
}
