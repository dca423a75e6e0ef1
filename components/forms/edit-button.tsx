"use client";

import { Trash2, Undo2, X } from "lucide-react";
import { count } from "@/lib/base/text/phrases";
import { KIND_NOUNS } from "@/lib/policy/labels";
import type { Kind } from "@/lib/policy/model";
import { useSelection } from "../table/data-table";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { useModel } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { surelyChangedNothing } from "./certainty";
import { useSubmission, type Submission, type SubmissionState } from "./use-submission";

const ICONS = { delete: Trash2, remove: X, undo: Undo2 };

/** For a change that has no form to show its refusal in. */
export function RefusalDialog({ change: { problem, errors, dismiss } }: { change: SubmissionState }) {
  const messages = errors.length > 0 ? errors.map(({ message }) => message) : [problem?.detail];
  return (
    problem && (
      <Dialog
        title={surelyChangedNothing(problem) ? "That cannot be done" : "That may not have been done"}
        description={surelyChangedNothing(problem) ? "Nothing was changed." : "Reload the page to see."}
        onClose={dismiss}
        footer={<Button onClick={dismiss}>OK</Button>}
      >
        <Notice kind="error">
          {messages.slice(0, 12).map((message, index) => (
            <p key={index}>{message}</p>
          ))}
          {messages.length > 12 && <p>And {messages.length - 12} more.</p>}
        </Notice>
      </Dialog>
    )
  );
}

interface Props {
  submission: Submission;
  text?: string;
  label?: string;
  icon?: keyof typeof ICONS;
  look?: "plain" | "quiet" | "primary";
}

/** One click proposes one change. */
export function EditButton({ submission, text, icon, ...button }: Props) {
  const change = useSubmission();
  return (
    useModel().mayEdit && (
      <>
        <Button
          {...button}
          icon={icon && ICONS[icon]}
          disabled={change.isBusy}
          onClick={() => change.submit(submission)}
        >
          {text}
        </Button>
        {change.dialog}
        <RefusalDialog change={change} />
      </>
    )
  );
}

/** `what` reads after "Delete": "the user Mina Park". */
export function DeleteButton({
  kind,
  keys,
  what,
  verb = "Delete",
  goTo,
  onDone,
  isInRow,
}: {
  kind: Kind;
  keys: string[][];
  what: string;
  verb?: string;
  goTo?: string;
  onDone?(): void;
  isInRow?: boolean;
}) {
  const submission = {
    edit: { action: "delete", kind, keys },
    title: `${verb} ${what}?`,
    verb,
    isDestructive: true,
    done: "Done",
    goTo,
    onDone,
  } as const;
  return isInRow ? (
    <EditButton submission={submission} look="quiet" icon="remove" label={`${verb} ${what}`} />
  ) : (
    <EditButton submission={submission} icon="delete" text={verb} />
  );
}

/** The rows' keys must be their entities' key parts as JSON. */
export function DeleteSelected({ kind, verb }: { kind: Kind; verb?: string }) {
  const { keys, clear } = useSelection();
  return (
    <DeleteButton
      kind={kind}
      keys={keys.map((key) => JSON.parse(key))}
      what={count(keys.length, ...KIND_NOUNS[kind])}
      verb={verb}
      onDone={clear}
    />
  );
}
