import { PencilRuler } from "lucide-react";
import { dropFromDraft, keepInDraft } from "@/app/actions/drafts";
import { sameData } from "@/lib/base/json";
import { changeInWords } from "@/lib/console/change-words";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { DraftDetails } from "@/lib/operations/drafts/get-draft";
import { renameInWords } from "@/lib/policy/labels";
import type { FittedStep } from "@/lib/policy/steps/fit";
import type { PlanStep } from "@/lib/policy/steps/steps";
import { ConfirmButton } from "../forms/confirm-button";
import { ChangeFields } from "../history/change-view";
import { DataTable } from "../table/data-table";
import { Badge } from "../ui/badge";
import { Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "what", label: "What" },
  { id: "fields", label: "Before and after", isLong: true },
  { id: "actions", label: "Actions", alignRight: true },
];

function wordsOf({ change, rename }: PlanStep, zone: string): { verb: string; label: string } {
  return rename ? { verb: "Renamed", label: renameInWords(rename) } : changeInWords(change, zone);
}

const isAlreadySo = ({ renewed, clash }: FittedStep) =>
  !clash && renewed !== undefined && sameData(renewed.change.before, renewed.change.after);

function StepFields({ fitted: { step, renewed, clash }, zone }: { fitted: FittedStep; zone: string }) {
  const current = renewed?.change.before;
  const hasChanged = !step.rename && current && !sameData(current, step.change.before);
  return (
    <>
      {step.rename ? (
        <p className="text-xs text-muted">Whatever refers to it when the draft is published follows.</p>
      ) : (
        <ChangeFields change={step.change} zone={zone} />
      )}
      {clash && (
        <div className="mt-1.5 border-t pt-1.5">
          <p className="text-xs font-medium">{clash}</p>
          {hasChanged && <ChangeFields change={{ ...step.change, after: current }} zone={zone} />}
        </div>
      )}
    </>
  );
}

interface Props {
  zone: string;
  draft: DraftDetails;
  mayDraft: boolean;
  query: URLSearchParams;
}

export function DraftChanges({ zone, draft, mayDraft, query }: Props) {
  const rows = draft.steps.map((fitted, index) => ({ fitted, index, ...wordsOf(fitted.step, zone) }));
  const clashesFirst = rows.toSorted((left, right) => Number(!left.fitted.clash) - Number(!right.fitted.clash));
  const found = pageOf(clashesFirst, query, { text: ({ verb, label }) => `${verb} ${label}` });
  const page = mapPage(found, ({ fitted, index, verb, label }) => {
    const cells = {
      what: (
        <>
          <Muted>{verb}</Muted> {label} {fitted.clash && <Badge tone="deny">changed underneath</Badge>}
          {isAlreadySo(fitted) && <Badge>already so</Badge>}
        </>
      ),
      fields: <StepFields fitted={fitted} zone={zone} />,
      actions: mayDraft && (
        <span className="inline-flex gap-1">
          {fitted.clash && fitted.renewed && (
            <ConfirmButton
              title={fitted.step.rename ? `Keep the rename of ${label}` : `Keep the draft's version of ${label}`}
              description={`${fitted.clash} Publishing will make this change all the same, to whatever has that name now. Fields that the draft does not change stay as they are live.`}
              verb="Keep mine"
              done="Kept"
              action={keepInDraft.bind(null, draft.id, draft.version, index)}
            />
          )}
          <ConfirmButton
            isInRow
            title={`Drop the ${fitted.step.rename ? "rename of" : "change to"} ${label}`}
            description="The draft's other changes stay."
            verb="Drop it"
            done="Dropped"
            action={dropFromDraft.bind(null, draft.id, draft.version, index)}
          />
        </span>
      ),
    };
    return { key: String(index), cells };
  });
  return (
    <DataTable
      noun="changes"
      columns={COLUMNS}
      page={page}
      empty={
        <EmptyState icon={PencilRuler} title="It has no changes yet">
          Work in the draft, and make them in the ordinary editors.
        </EmptyState>
      }
    />
  );
}
