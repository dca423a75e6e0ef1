import { History } from "lucide-react";
import { capitalize, count } from "@/lib/base/text/phrases";
import { actionInWords, historyFilter, readHistory, type Subject } from "@/lib/console/history";
import { mapPage, pageFromStore } from "@/lib/console/paging";
import { getRuntime } from "@/lib/console/runtime";
import { formatTime } from "@/lib/console/times";
import { KIND_NOUNS } from "@/lib/policy/labels";
import { policyChangeOf } from "@/lib/store/log";
import { TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { EmptyState } from "../ui/notice";
import { ChangeFields, ChangeTitle } from "./change-view";

const COLUMNS = [
  { id: "what", label: "What" },
  { id: "changes", label: "Changes" },
  { id: "who", label: "Who" },
  { id: "when", label: "When" },
  { id: "revision", label: "Revision", alignRight: true },
];

const KINDS = [
  ["policy", "Any policy change"],
  ...Object.entries(KIND_NOUNS).map(([kind, [, plural]]) => [kind, capitalize(plural)] as const),
  ["sign-in", "Sign-ins"],
  ["account", "Accounts"],
  ["key", "API keys"],
] as const;

export async function historyTable(query: URLSearchParams, zone: string, subject?: Subject) {
  const { db } = getRuntime().store;
  const where = (isFiltered: boolean) => historyFilter(isFiltered ? query : new URLSearchParams(), zone, subject);
  const entries = await pageFromStore(
    query,
    (isFiltered) => db.logEntry.count({ where: where(isFiltered) }),
    (range) => readHistory(db, where(true), range, subject),
  );
  const page = mapPage(entries, ({ sequence, revision, at, actor, action, note, changes, changeCount }) => {
    const shown = changes.map(policyChangeOf).map((change, index) => (
      <div key={index}>
        <ChangeTitle change={change} zone={zone} />
        {(subject || changeCount === 1) && <ChangeFields change={change} zone={zone} />}
      </div>
    ));
    const cells = {
      what: (
        <>
          <TextLink href={`/history/${sequence}`} className="font-medium">
            {actionInWords(action)}
          </TextLink>
          {note && <p className="line-clamp-2 max-w-64 text-xs text-muted">{note}</p>}
        </>
      ),
      changes: (
        <div className="space-y-1">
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
    <DataTable
      noun="entries"
      columns={COLUMNS}
      page={page}
      filters={filters}
      actions={<ExportMenu report="history" params={subject} />}
      empty={<EmptyState icon={History} title="Nothing has happened yet" />}
    />
  );
}
