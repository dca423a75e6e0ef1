"use client";

import { useState } from "react";
import { count, joinFew, joinWords, someInWords } from "@/lib/base/text/phrases";
import type { ImpactReport } from "@/lib/console/impact-report";
import type { SubmissionResult } from "@/lib/console/submission";
import { RolePicker } from "../roles/role-picker";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Checkbox, Field, TextField } from "../ui/field";
import { useModel } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { ImpactSummary, SomeList } from "./impact-summary";

interface KeepOpen {
  roles: string[];
  onRoles(roles: string[]): void;
}

function FirstGuard({
  review: { addedGuards, losers, grantedBy },
  keepOpen,
}: {
  review: ImpactReport;
  keepOpen?: KeepOpen;
}) {
  const permissions = joinFew([...new Set(addedGuards.map(({ operation, type }) => `${operation} ${type}`))], 4);
  const layers = joinWords([...new Set(addedGuards.map(({ layer }) => layer))]);
  return (
    <Notice kind="warning" title={`This narrows ${permissions} for everyone`}>
      <p>
        Nothing in the {layers} layer has guarded it until now. From now on only those who get through a role there may
        do it, even if this role is deleted later.{" "}
        <b className="font-medium">
          {losers.total === 0
            ? "Nobody loses it altogether."
            : `${count(losers.total, "user loses", "users lose")} it: ${someInWords(losers)}.`}
        </b>
      </p>
      {keepOpen && (
        <Field
          label="Keep it open, with no conditions, for these static roles"
          hint={grantedBy.length > 0 && `It is granted by ${joinFew(grantedBy, 6)}.`}
        >
          {(control) => <RolePicker control={control} values={keepOpen.roles} onValues={keepOpen.onRoles} />}
        </Field>
      )}
    </Notice>
  );
}

interface Props {
  result: SubmissionResult & { status: "review" };
  title: string;
  verb: string;
  isDestructive?: boolean;
  isBusy: boolean;
  keepOpen?: KeepOpen;
  onConfirm(note: string): void;
  onClose(): void;
}

export function ImpactDialog({
  result: { review, consequences, wasOvertaken, token },
  title,
  verb,
  isDestructive,
  isBusy,
  keepOpen,
  onConfirm,
  onClose,
}: Props) {
  const { draftId } = useModel();
  const [note, setNote] = useState("");
  const [acceptedFor, setAcceptedFor] = useState<string>();
  const needsAcceptance = review.liftedGuards.length > 0;
  const footer = (
    <div className="flex w-full flex-wrap items-end justify-end gap-2">
      {needsAcceptance && (
        <div className="w-full">
          <Checkbox
            label={`Lift ${count(review.liftedGuards.length, "guard")}`}
            hint="The log records that you confirmed this."
            checked={acceptedFor === token}
            onValue={(is) => setAcceptedFor(is ? token : undefined)}
          />
        </div>
      )}
      {!draftId && (
        <TextField
          label="Note for the history (optional)"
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
        <Notice kind="warning">The policy changed while you were looking, so this has been worked out again.</Notice>
      )}
      <ImpactSummary review={review}>
        {review.addedGuards.length > 0 && <FirstGuard review={review} keepOpen={keepOpen} />}
        {consequences.total > 0 && (
          <Notice title="What depends on it">
            <SomeList some={consequences}>{(text) => text}</SomeList>
          </Notice>
        )}
      </ImpactSummary>
    </Dialog>
  );
}
