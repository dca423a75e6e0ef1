"use client";

import { useState } from "react";
import { capitalize, count, joinWords } from "@/lib/base/text/phrases";
import type { SubmissionResult } from "@/lib/console/submission";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Checkbox, TextField } from "../ui/field";
import { useModel } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { FirstGuard, IdleConditions } from "./guard-notices";
import type { Revisable } from "./guard-remedies";
import { ImpactSummary, SomeList } from "./impact-summary";

interface Props {
  result: SubmissionResult & { status: "review" };
  title: string;
  verb: string;
  isDestructive?: boolean;
  isBusy: boolean;
  revisable?: Revisable;
  onConfirm(note: string): void;
  onClose(): void;
}

export function ImpactDialog({
  result: { review, consequences, wasOvertaken, token },
  title,
  verb,
  isDestructive,
  isBusy,
  revisable,
  onConfirm,
  onClose,
}: Props) {
  const { draftId } = useModel();
  const [note, setNote] = useState("");
  const [acceptedFor, setAcceptedFor] = useState<string>();
  const lifts = review.liftedGuards.length > 0 ? [`lift ${count(review.liftedGuards.length, "guard")}`] : [];
  const toAccept = [...lifts, ...(review.renameDoubts.length > 0 ? ["rename it all the same"] : [])];
  const needsAcceptance = toAccept.length > 0;
  const footer = (
    <div className="flex w-full flex-wrap items-end justify-end gap-2">
      {needsAcceptance && (
        <div className="w-full">
          <Checkbox
            label={capitalize(joinWords(toAccept))}
            hint={lifts.length > 0 ? "The log records that you confirmed this." : undefined}
            checked={acceptedFor === token}
            onValue={(is) => setAcceptedFor(is ? token : undefined)}
          />
        </div>
      )}
      {!draftId && (
        <TextField
          label="Note for the audit log (optional)"
          className="flex-1 basis-full sm:basis-56"
          maxLength={2000}
          value={note}
          onValue={setNote}
        />
      )}
      <Button onClick={onClose}>Go back</Button>
      <Button
        look={isDestructive ? "danger" : "primary"}
        disabled={isBusy || (needsAcceptance && acceptedFor !== token)}
        onClick={() => onConfirm(note)}
      >
        {verb}
      </Button>
    </div>
  );
  return (
    <Dialog
      wide
      title={title}
      description={
        draftId ? "This is what it would do to the draft." : "This is what it would do. Nothing has changed yet."
      }
      onClose={onClose}
      footer={footer}
    >
      {wasOvertaken && (
        <Notice kind="warning">Something changed while you were looking, so this has been worked out again.</Notice>
      )}
      {review.idleConditions.total > 0 && <IdleConditions review={review} revisable={revisable} />}
      <ImpactSummary review={review}>
        {review.addedGuards.length > 0 && <FirstGuard review={review} revisable={revisable} />}
        {consequences.total > 0 && (
          <Notice title="What depends on it">
            <SomeList some={consequences}>{(text) => text}</SomeList>
          </Notice>
        )}
      </ImpactSummary>
    </Dialog>
  );
}
