"use client";

import { Plus, X } from "lucide-react";
import type { Requestable, Stage } from "@/lib/policy/model";
import { kindOfStage, roleOfStage } from "@/lib/policy/requestable";
import { Button } from "../ui/button";
import { DurationInput } from "../ui/duration-input";
import { Checkbox, Field, Select } from "../ui/field";
import { Notice } from "../ui/notice";
import { MultiPicker, Picker } from "../ui/picker";
import { RolePicker } from "./role-picker";

interface Values {
  owners?: string[];
  requestable?: Requestable;
}

interface Props {
  values: Values;
  errorAt(field: string): string | undefined;
  onChange(changes: Values): void;
}

const FIRST_TERMS: Requestable = { approvals: ["owner"], maxDuration: "PT8H" };
const STAGE_KINDS = [
  ["manager", "Their manager"],
  ["owner", "An owner"],
  ["role", "A holder of a role"],
  ["administrator", "An administrator"],
] as const;

function StageRow({ stage, number, onStage }: { stage: Stage; number: number; onStage(stage?: Stage): void }) {
  return (
    <li className="flex items-center gap-2">
      <span className="w-4 shrink-0 text-muted tabular-nums">{number}.</span>
      <div className="flex min-w-0 flex-wrap gap-2 *:w-52!">
        <Select
          aria-label={`Stage ${number}`}
          options={STAGE_KINDS}
          value={kindOfStage(stage)}
          onValue={(kind) => onStage(kind === "role" ? { role: "" } : kind)}
        />
        {typeof stage !== "string" && (
          <Picker
            control={{ "aria-label": `Role of stage ${number}` }}
            noun="roles"
            source={{ kind: "role", within: "static" }}
            value={roleOfStage(stage)}
            onPick={({ value }) => onStage({ role: value })}
          />
        )}
      </div>
      <Button look="quiet" icon={X} label={`Remove stage ${number}`} onClick={() => onStage(undefined)} />
    </li>
  );
}

function Terms({
  terms,
  errorAt,
  onTerms,
}: Pick<Props, "errorAt"> & { terms: Requestable; onTerms(terms: Requestable): void }) {
  const { by, approvals } = terms;
  const change = (changes: Partial<Requestable>) => onTerms({ ...terms, ...changes });
  const stageError = errorAt("requestable.approvals");
  return (
    <div className="space-y-4 border-l-2 pl-4">
      <Checkbox
        label="Every enabled user may ask"
        checked={!by}
        onValue={(isOpen) => change({ by: isOpen ? undefined : [] })}
      />
      {by && (
        <Field
          label="Holders of these roles may ask"
          hint={by.length === 0 ? "With none chosen, nobody may." : "A borrowed role does not count."}
          error={errorAt("requestable.by")}
        >
          {(control) => <RolePicker control={control} values={by} onValues={(roles) => change({ by: roles })} />}
        </Field>
      )}
      <fieldset className="space-y-2">
        <legend className="caption mb-1">Approval stages, in order</legend>
        <ol className="space-y-2 empty:hidden">
          {approvals.map((stage, index) => (
            <StageRow
              key={index}
              stage={stage}
              number={index + 1}
              onStage={(next) =>
                change({ approvals: next ? approvals.with(index, next) : approvals.toSpliced(index, 1) })
              }
            />
          ))}
        </ol>
        {approvals.length === 0 && (
          <Notice kind="warning">
            With no stage it is self-activation: whoever may ask gets it at once, with a reason, and the owners are
            told. Keep the limit short.
          </Notice>
        )}
        {stageError && <Notice kind="error">{stageError}</Notice>}
        <Button icon={Plus} onClick={() => change({ approvals: [...approvals, "owner"] })}>
          Add a stage
        </Button>
        <p className="text-xs text-muted">
          One person counts for one stage. A stage that nobody can decide falls to the administrators.
        </p>
      </fieldset>
      <Field label="Longest grant" error={errorAt("requestable.maxDuration")}>
        {(control) => (
          <DurationInput
            control={control}
            initial={terms.maxDuration}
            onValue={(maxDuration) => change({ maxDuration })}
          />
        )}
      </Field>
    </div>
  );
}

/** How a static role is got without an administrator. */
export function RequestFields({ values: { owners = [], requestable }, errorAt, onChange }: Props) {
  return (
    <div className="space-y-4">
      <Field
        label="Owners"
        hint="They revoke its members, and assign others unless someone else has to approve too."
        error={errorAt("owners")}
      >
        {(control) => (
          <MultiPicker
            control={control}
            noun="users"
            source={{ kind: "user" }}
            placeholder="Choose users"
            values={owners}
            onValues={(chosen) => onChange({ owners: chosen })}
          />
        )}
      </Field>
      <Checkbox
        label="Requestable"
        hint="People can ask for it in the portal, for a limited time."
        checked={requestable !== undefined}
        onValue={(isOn) => onChange({ requestable: isOn ? FIRST_TERMS : undefined })}
      />
      {requestable && (
        <Terms terms={requestable} errorAt={errorAt} onTerms={(terms) => onChange({ requestable: terms })} />
      )}
    </div>
  );
}
