import { PencilRuler } from "lucide-react";
import { NewDraft } from "@/components/drafts/new-draft";
import { OpenViewButton } from "@/components/history/as-of";
import { TextLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { DRAFT_LISTING } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { listDrafts } from "@/lib/operations/drafts/list-drafts";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Drafts" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "author", label: "Started by", sortable: true },
  { id: "changed", label: "Last changed" },
  { id: "actions", label: "Actions", alignRight: true },
];

export default modelPage(
  async ({ context, zone, may }, query) => {
    const mayDraft = may("drafts.write");
    const { items } = await listDrafts(context, { all: true });
    const drafts = pageOf(items, query, DRAFT_LISTING);
    const page = mapPage(drafts, ({ id, name, author, updatedAt }) => ({
      key: id,
      cells: {
        name: (
          <TextLink href={`/drafts/${id}`} className="font-medium">
            {name}
          </TextLink>
        ),
        author,
        changed: formatTime(updatedAt, zone),
        actions: (
          <OpenViewButton token={`draft:${id}`} href="/roles/static">
            {mayDraft ? "Work in it" : "Look inside"}
          </OpenViewButton>
        ),
      },
    }));
    return (
      <Page
        title="Drafts"
        description="Sets of changes that are not in force. Analysts write them, and administrators publish them."
        actions={mayDraft && <NewDraft />}
      >
        <DataTable
          noun="drafts"
          columns={COLUMNS}
          page={page}
          actions={<ExportMenu report="drafts" />}
          empty={
            <EmptyState icon={PencilRuler} title="There are no drafts">
              In one, you can try a change in the editors and the simulator, and see whom it touches.
            </EmptyState>
          }
        />
      </Page>
    );
  },
  { isAlwaysLive: true },
);
