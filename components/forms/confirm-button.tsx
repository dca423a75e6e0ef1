"use client";

import { X } from "lucide-react";
import type { Outcome } from "@/lib/console/adapters";
import { FormDialog, Opener } from "./form-dialog";
import { useActionForm } from "./use-action";

interface Props {
  title: string;
  description: string;
  verb: string;
  done: string;
  action(): Promise<Outcome<unknown>>;
  isInRow?: boolean;
  onDone?(): void;
}

function Confirmation({ title, description, verb, done, action, onDone, onClose }: Props & { onClose(): void }) {
  const form = useActionForm(
    {},
    () => action(),
    done,
    () => (onClose(), onDone?.()),
  );
  return (
    <FormDialog form={form} title={`${title}?`} verb={verb} onClose={onClose}>
      <p>{description}</p>
    </FormDialog>
  );
}

/** Asks, and then runs a server action that cannot be taken back. */
export function ConfirmButton(props: Props) {
  const look = props.isInRow ? ({ look: "quiet", icon: X, label: props.title } as const) : { text: props.verb };
  return <Opener {...look}>{(close) => <Confirmation {...props} onClose={close} />}</Opener>;
}
