import { Boxes } from "lucide-react";
import { textOfValues, valueColumns } from "@/components/attributes/stored-values";
import { DeleteSelected } from "@/components/forms/edit-button";
import { TextLink } from "@/components/names/names";
import { ObjectEditor } from "@/components/objects/object-editor";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { attributesOf, listed, rowKey } from "@/lib/analysis/access/catalog";
import { ListSearch } from "@/lib/base/text/search";
import { links } from "@/lib/console/links";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { StoredObject } from "@/lib/policy/model";

export const metadata = { title: "Objects" };

const SEARCH = new ListSearch<StoredObject>(({ id, type, attributes }) => `${id} ${type} ${textOfValues(attributes)}`);

export default modelPage(({ engine, mayEdit }, query) => {
  const attributes = attributesOf(engine, "object");
  const values = valueColumns(attributes);
  const objects = pageOf(listed(engine, "object"), query, {
    text: SEARCH,
    sorts: { id: ({ id }) => id, type: ({ type }) => type, ...values.sorts },
    filters: { type: ({ type }, wanted) => type === wanted },
  });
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
