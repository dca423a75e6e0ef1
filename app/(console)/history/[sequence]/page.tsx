import { notFound } from "next/navigation";
import { EditButton } from "@/components/forms/edit-button";
import { OpenViewButton } from "@/components/history/as-of";
import { ChangeFields, ChangeTitle } from "@/components/history/change-view";
import { Comparison } from "@/components/history/compare-dates";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Badge } from "@/components/ui/badge";
import { Card, Code, Facts } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { joinFew } from "@/lib/base/text/phrases";
import { aftermathOf } from "@/lib/console/aftermath";
import { actionInWords } from "@/lib/console/history";
import { givenIn } from "@/lib/console/links";
import { unlessMissing } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { storedPage } from "@/lib/console/stored-page";
import { foldEntry } from "@/lib/operations/history/fold-entry";
import { getHistoryEntry } from "@/lib/operations/history/get-history-entry";
import { listEntryChanges } from "@/lib/operations/history/list-entry-changes";
import { renameInWords } from "@/lib/policy/labels";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Audit log" };

const COLUMNS = [
  { id: "what", label: "What" },
  { id: "fields", label: "Before and after", isLong: true },
];

export default modelPage<"sequence">(
  async (model, query, names) => {
    const { context, zone } = model;
    const entry = (await unlessMissing(getHistoryEntry(context, names))) ?? notFound();
    const { sequence, revision, at, actor, action, note, hash } = entry;
    const search = givenIn(query, "q");
    const { renames, folded } = await foldEntry(context, { sequence });
    const changes = folded
      ? pageOf(folded, query, { text: ({ before, after }) => JSON.stringify([before, after]) })
      : await storedPage(query, (paging) => listEntryChanges(context, { ...names, search, ...paging }));
    const aftermath = await aftermathOf(model, [{ sequence, changes: changes.items }]);
    const undoneIn = aftermath.undoOf(revision);
    const page = mapPage(changes, (change, index) => ({
      key: String(index),
      cells: {
        what: <ChangeTitle change={change} zone={zone} {...aftermath.destinationOf(change, revision)} />,
        fields: <ChangeFields change={change} zone={zone} />,
      },
    }));
    const actions = revision !== null && (
      <>
        <OpenViewButton token={`revision:${revision - 1}`} href="/access">
          See the policy before
        </OpenViewButton>
        <OpenViewButton token={`revision:${revision}`} href="/access">
          See it after
        </OpenViewButton>
        {undoneIn === undefined && (
          <EditButton
            icon="undo"
            text="Undo"
            submission={{
              url: "/api/console/undo",
              params: { revision: String(revision) },
              title: `Undo revision ${revision}, as a new change?`,
              verb: "Undo",
              done: "Undone",
              goTo: "/history",
            }}
          />
        )}
      </>
    );
    return (
      <Page
        parent={{ label: "Audit log", href: "/history" }}
        title={actionInWords(action)}
        badges={undoneIn !== undefined && <Badge>undone in revision {undoneIn}</Badge>}
        actions={actions}
      >
        <Card>
          <Facts
            rows={[
              ["Who", actor],
              ["When", formatTime(at, zone)],
              note !== null && ["Note", note],
              ["Entry", `${sequence}${revision === null ? "" : `, which made revision ${revision}`}`],
              ["Hash", <Code key="hash">{hash}</Code>],
            ]}
          />
        </Card>
        {renames.length > 0 && !folded && (
          <Notice title={`Renamed ${joinFew(renames.map(renameInWords))}`}>
            This entry is large, so it is listed as it is stored: whatever followed a rename is removed under the old
            name, and added under the new one.
          </Notice>
        )}
        {changes.unfiltered > 0 &&
          (await tabbed(`/history/${sequence}`, query, {
            changes: {
              label: "Changes",
              count: changes.unfiltered,
              render: () => <DataTable noun="changes" columns={COLUMNS} page={page} empty={null} />,
            },
            impact: revision !== null && {
              label: "Who gained and lost",
              render: () => (
                <Comparison
                  params={{ earlier: `revision:${revision - 1}`, later: `revision:${revision}`, at: at.toISOString() }}
                />
              ),
            },
          }))}
      </Page>
    );
  },
  { permission: "history.read", isAlwaysLive: true },
);
