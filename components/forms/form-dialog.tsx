"use client";

import { Pencil, Plus, type LucideIcon } from "lucide-react";
import { useId, useState, type ReactNode } from "react";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { useModel } from "../ui/model-context";
import type { Form } from "./use-form";
import { mayLeave } from "./use-leave-guard";

interface Props {
  form: Pick<Form, "hasEdits" | "isBusy" | "notice" | "dialog"> & { save(): unknown };
  title: string;
  description?: ReactNode;
  verb?: string;
  wide?: boolean;
  onClose(): void;
  children: ReactNode;
}

export function FormDialog({ form, verb = "Save", onClose, children, ...dialog }: Props) {
  const id = useId();
  const close = () => (!form.hasEdits || mayLeave()) && onClose();
  const footer = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button type="submit" form={id} look="primary" disabled={form.isBusy}>
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} isCovered={Boolean(form.dialog)} onClose={close} footer={footer}>
      <form id={id} className="space-y-4" onSubmit={(event) => (event.preventDefault(), form.save())}>
        {children}
        {form.notice}
      </form>
      {form.dialog}
    </Dialog>
  );
}

export interface OpenerLook {
  text?: string;
  label?: string;
  look?: "primary" | "plain" | "quiet";
  icon?: LucideIcon;
}

/** A button that opens a dialog, which starts afresh each time. */
export function Opener({ text, children, ...look }: OpenerLook & { children(close: () => void): ReactNode }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button {...look} onClick={() => setOpen(true)}>
        {text}
      </Button>
      {isOpen && children(() => setOpen(false))}
    </>
  );
}

/** The same, for those who may edit what is in view. */
export function EditOpener(props: Parameters<typeof Opener>[0]) {
  return useModel().mayEdit && <Opener {...props} />;
}

export const editOrNew = (stored: unknown, noun: string): OpenerLook =>
  stored ? { text: "Edit", icon: Pencil } : { text: `New ${noun}`, icon: Plus, look: "primary" };
