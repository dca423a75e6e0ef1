import { History } from "lucide-react";
import { capitalize, count } from "@/lib/base/text/phrases";
import { aftermathOf } from "@/lib/console/aftermath";
import { actionInWords, historyFilterIn } from "@/lib/console/history";
import type { Model } from "@/lib/console/model";
import { mapPage, pageNumberIn } from "@/lib/console/paging";
import { tablePageOf } from "@/lib/console/stored-page";
import { listHistory } from "@/lib/operations/history/list-history";
import { MOST_NAMED_USERS } from "@/lib/operations/history/resolve-filter";
import { KIND_NOUNS, renameInWords } from "@/lib/policy/labels";
import { formatTime } from "@/lib/policy/time-words";
import type { HistorySubject } from "@/lib/store/history";
import { TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { Badge } from "../ui/badge";
import { Muted } from "../ui/card";
import { EmptyState, Notice } from "../ui/notice";
import { ChangeFields, ChangeTitle } from "./change-view";

const COLUMNS = [
  { id: "what", label: "What" },
  { id: "changes", label: "Changes", isLong: true },
  { id: "who", label: "Who" },
  { id: "when", label: "When" },
  { id: "revision", label: "Revision", alignRight: true },
];

const KINDS = [
  ["policy", "Any policy change"],
  ...Object.entries(KIND_NOUNS).map(([kind, [, plural]]) => [kind, capitalize(plural)] as const),
  ["sign-in", "Sign-ins"],
  ["request", "Access requests"],
  ["review", "Access reviews"],
  ["reviewItem", "Review decisions"],
  ["webhook", "Webhooks"],
  ["account", "Accounts"],
  ["key", "API keys"],
] as const;

export async function historyTable(model: Model, query: URLSearchParams, subject?: HistorySubject) {
  const { context, zone, revision: subjectRevision } = model;
  const filter = { ...historyFilterIn(query, zone), subject, subjectRevision, withSamples: true };
  const entries = await listHistory(context, { ...filter, numbered: pageNumberIn(query) });
  const sampled = entries.items.map(({ sequence, sample }) => ({ sequence, changes: sample?.changes ?? [] }));
  const aftermath = await aftermathOf(model, sampled, { endsAtView: subject !== undefined });
  const page = mapPage(tablePageOf(entries), ({ sequence, revision, at, actor, action, note, sample }) => {
    const { changes = [], changeCount = 0, renames = [] } = sample ?? {};
    const undoneIn = aftermath.undoOf(revision);
    const shown = changes.map((change, index) => (
      <div key={index}>
        <ChangeTitle change={change} zone={zone} {...aftermath.destinationOf(change, revision)} />
        {(subject || changeCount === 1) && <ChangeFields change={change} zone={zone} />}
      </div>
    ));
    const cells = {
      what: (
        <>
          <TextLink href={`/history/${sequence}`} className="font-medium">
            {actionInWords(action)}
          </TextLink>{" "}
          {undoneIn !== undefined && <Badge>undone in revision {undoneIn}</Badge>}
          {note && <p className="line-clamp-2 max-w-64 text-xs text-muted">{note}</p>}
        </>
      ),
      changes: (
        <div className="space-y-1">
          {renames.map((rename, index) => (
            <p key={index}>
              <Muted>Renamed</Muted> {renameInWords(rename)}
            </p>
          ))}
          {shown}
          {changeCount > changes.length && (
            <p className="text-xs text-muted">And {count(changeCount - changes.length, "more change")}</p>
          )}
        </div>
      ),
      who: actor,
      when: formatTime(at, zone, { withSeconds: true }),
      revision,
    };
    return { key: String(sequence), cells };
  });
  const filters = [
    { name: "who", label: "Actor", source: { kind: "actor" } } as const,
    ...(subject ? [] : [{ name: "what", label: "What", options: KINDS }]),
    { name: "from", label: "From" },
    { name: "until", label: "To" },
  ];
  return (
    <>
      {entries.usersNamed > MOST_NAMED_USERS && (
        <Notice kind="warning">
          This search matches the names of {count(entries.usersNamed, "user")}, and finds the changes to only{" "}
          {MOST_NAMED_USERS} of them, in an export too. Type more of a name, or an id.
        </Notice>
      )}
      <DataTable
        noun="entries"
        columns={COLUMNS}
        page={page}
        filters={filters}
        actions={<ExportMenu report="history" params={subject} />}
        empty={<EmptyState icon={History} title="Nothing has happened yet" />}
      />
    </>
  );
}
