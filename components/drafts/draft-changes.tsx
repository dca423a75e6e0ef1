import { PencilRuler } from "lucide-react";
import { dropFromDraft, keepInDraft } from "@/app/actions/drafts";
import { changeInWords } from "@/lib/console/change-words";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { DraftDetails } from "@/lib/operations/drafts/get-draft";
import { currentStateOf } from "@/lib/policy/drafting";
import { ConfirmButton } from "../forms/confirm-button";
import { ChangeFields } from "../history/change-view";
import { DataTable } from "../table/data-table";
import { Badge } from "../ui/badge";
import { Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "what", label: "What" },
  { id: "fields", label: "Before and after" },
  { id: "actions", label: "Actions", alignRight: true },
];

export function DraftChanges({
  model: { policy, zone },
  draft,
  mayDraft,
  query,
}: {
  model: Model;
  draft: DraftDetails;
  mayDraft: boolean;
  query: URLSearchParams;
}) {
  const clashing = new Set(draft.clashes.map((change) => changeInWords(change, zone).label));
  const rows = draft.changes.map((change, index) => ({ change, index, ...changeInWords(change, zone) }));
  const found = pageOf(
    rows.toSorted((left, right) => Number(clashing.has(right.label)) - Number(clashing.has(left.label))),
    query,
    { text: ({ verb, label }) => `${verb} ${label}` },
  );
  const page = mapPage(found, ({ change, index, verb, label }) => {
    const isClash = clashing.has(label);
    const current = currentStateOf(policy, change);
    const cells = {
      what: (
        <>
          <Muted>{verb}</Muted> {label} {isClash && <Badge tone="deny">changed underneath</Badge>}
        </>
      ),
      fields: (
        <>
          <ChangeFields change={change} zone={zone} />
          {isClash && (
            <div className="mt-1.5 border-t pt-1.5">
              <p className="caption">Meanwhile, in the live policy{!current && ", it was deleted"}:</p>
              {current && <ChangeFields change={{ ...change, after: current }} zone={zone} />}
            </div>
          )}
        </>
      ),
      actions: mayDraft && (
        <span className="inline-flex gap-1">
          {isClash && (
            <ConfirmButton
              title={`Keep the draft's version of ${label}`}
              description="Publishing will then overwrite what was changed in the live policy."
              verb="Keep mine"
              done="Kept"
              action={keepInDraft.bind(null, draft.id, draft.version, index)}
            />
          )}
          <ConfirmButton
            isInRow
            title={`Drop the change to ${label}`}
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
