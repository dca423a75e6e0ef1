import { Boxes } from "lucide-react";
import { valueColumns } from "@/components/attributes/stored-values";
import { DeleteSelected } from "@/components/forms/edit-button";
import { TextLink } from "@/components/names/names";
import { ObjectEditor } from "@/components/objects/object-editor";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { attributesOf, listed, rowKey } from "@/lib/analysis/access/catalog";
import { links } from "@/lib/console/links";
import { objectListing } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";

export const metadata = { title: "Objects" };

export default modelPage(({ engine, now, mayEdit }, query) => {
  const attributes = attributesOf(engine, "object");
  const values = valueColumns(attributes);
  const objects = pageOf(listed(engine, "object"), query, objectListing({ engine, now }));
  const page = mapPage(objects, (object) => {
    const { type, id } = object;
    const cells = {
      id: (
        <TextLink href={links.object(type, id)} className="font-medium">
          {id}
        </TextLink>
      ),
      type: <TextLink href={links.objectType(type)}>{type}</TextLink>,
      ...values.cells(object.attributes),
    };
    return { key: rowKey("object", object), label: id, cells };
  });
  return (
    <Page
      title="Objects"
      description="Things with stored attributes. An object need not be stored: a request can describe it."
      actions={<ObjectEditor attributes={attributes} />}
    >
      <DataTable
        noun="objects"
        columns={[
          { id: "id", label: "Id", sortable: true },
          { id: "type", label: "Type", sortable: true },
          ...values.columns,
        ]}
        page={page}
        actions={<ExportMenu report="objects" />}
        filters={[{ name: "type", label: "Type", source: { kind: "objectType" } }]}
        bulkActions={mayEdit && <DeleteSelected kind="object" />}
        empty={
          <EmptyState icon={Boxes} title="No objects are stored">
            Store one where its attributes should not be left to the caller.
          </EmptyState>
        }
      />
    </Page>
  );
});
