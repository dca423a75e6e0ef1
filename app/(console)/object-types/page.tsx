import { Shapes } from "lucide-react";
import { DeleteSelected } from "@/components/forms/edit-button";
import { TextLink } from "@/components/names/names";
import { ObjectTypeEditor } from "@/components/objects/object-type-editor";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { LAYER_LOOKS } from "@/components/ui/tones";
import { listed, rowKey } from "@/lib/analysis/access/catalog";
import { joinFew } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { OBJECT_TYPE_LISTING } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { NARROWING_LAYERS } from "@/lib/policy/model";

export const metadata = { title: "Object types" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "operations", label: "Operations", sortable: true },
  { id: "dynamic", label: "Dynamic guards" },
  { id: "object", label: "Object guards" },
  { id: "description", label: "Description" },
];

export default modelPage(({ engine, mayEdit }, query) => {
  const types = pageOf(listed(engine, "objectType"), query, OBJECT_TYPE_LISTING);
  const page = mapPage(types, (type) => {
    const guards = NARROWING_LAYERS.map((layer) => [
      layer,
      type.guarded[layer].length > 0 && (
        <Badge tone={layer} icon={LAYER_LOOKS[layer].icon}>
          {joinFew(type.guarded[layer])}
        </Badge>
      ),
    ]);
    const cells = {
      name: (
        <TextLink href={links.objectType(type.name)} className="font-medium">
          {type.name}
        </TextLink>
      ),
      operations: joinFew(type.operations, 6),
      description: <Muted>{type.description}</Muted>,
      ...Object.fromEntries(guards),
    };
    return { key: rowKey("objectType", type), label: type.name, cells };
  });
  return (
    <Page
      title="Object types"
      description="The kinds of thing to protect. A permission is one operation on one of them."
      actions={<ObjectTypeEditor />}
    >
      <DataTable
        noun="object types"
        columns={COLUMNS}
        page={page}
        actions={<ExportMenu report="object-types" />}
        bulkActions={mayEdit && <DeleteSelected kind="objectType" />}
        empty={
          <EmptyState icon={Shapes} title="There are no object types yet">
            Start with one, such as invoice, and its operations, such as read and approve.
          </EmptyState>
        }
      />
    </Page>
  );
});
