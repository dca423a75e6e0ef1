import { notFound } from "next/navigation";
import { EditButton } from "@/components/forms/edit-button";
import { OpenViewButton } from "@/components/history/as-of";
import { ChangeFields, ChangeTitle } from "@/components/history/change-view";
import { Comparison } from "@/components/history/compare-dates";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Card, Code, Facts } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { actionInWords } from "@/lib/console/history";
import { mapPage, pageFromStore } from "@/lib/console/paging";
import { getRuntime } from "@/lib/console/runtime";
import { formatTime } from "@/lib/console/times";
import { containing } from "@/lib/store/database";
import { policyChangeOf } from "@/lib/store/log";

export const metadata = { title: "History" };

const COLUMNS = [
  { id: "what", label: "What" },
  { id: "fields", label: "Before and after" },
];

export default modelPage<"sequence">(
  async ({ zone }, query, names) => {
    const { db } = getRuntime().store;
    const entry = /^\d{1,9}$/.test(names.sequence)
      ? await db.logEntry.findUnique({ where: { sequence: Number(names.sequence) } })
      : null;
    const { sequence, revision, at, actor, action, note, hash } = entry ?? notFound();
    const search = query.get("q");
    const where = {
      sequence,
      OR: search ? [{ before: containing(search) }, { after: containing(search) }] : undefined,
    };
    const changes = await pageFromStore(
      query,
      (isFiltered) => db.logChange.count({ where: isFiltered ? where : { sequence } }),
      (range) => db.logChange.findMany({ where, orderBy: { position: "asc" }, ...range }),
    );
    const page = mapPage(changes, (row) => ({
      key: String(row.position),
      cells: {
        what: <ChangeTitle change={policyChangeOf(row)} zone={zone} />,
        fields: <ChangeFields change={policyChangeOf(row)} zone={zone} />,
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
      </>
    );
    return (
      <Page parent={{ label: "History", href: "/history" }} title={actionInWords(action)} actions={actions}>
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
  { right: "readHistory", isAlwaysLive: true },
);
