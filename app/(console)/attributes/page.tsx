import { Tags } from "lucide-react";
import { AttributeEditor } from "@/components/attributes/attribute-editor";
import { SCOPE_LABELS, sourceInWords, TYPE_LABELS } from "@/components/attributes/labels";
import { DeleteSelected } from "@/components/forms/edit-button";
import { RoleLinks, TextLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { listed, readersByAttribute, rowKey } from "@/lib/analysis/access/catalog";
import { links } from "@/lib/console/links";
import { ATTRIBUTE_LISTING } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { LAYERS } from "@/lib/rules/attributes";

export const metadata = { title: "Attributes" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "type", label: "Type", sortable: true },
  { id: "source", label: "Comes from" },
  { id: "readers", label: "Read by the rules of" },
  { id: "description", label: "Description", hidden: true },
];

export default modelPage(({ engine, mayEdit }, query) => {
  const attributes = pageOf(listed(engine, "attribute"), query, ATTRIBUTE_LISTING);
  const page = mapPage(attributes, (attribute) => {
    const label = `${attribute.scope}.${attribute.name}`;
    const readers = readersByAttribute(engine).get(label);
    const byLayer = LAYERS.map((layer) => ({
      layer,
      names: readers?.filter((role) => role.layer === layer).map(({ name }) => name) ?? [],
    })).filter(({ names }) => names.length > 0);
    const cells = {
      name: (
        <TextLink href={links.attribute(attribute.scope, attribute.name)} className="font-medium">
          {label}
        </TextLink>
      ),
      type: (
        <>
          {TYPE_LABELS[attribute.type]} {attribute.values && <Muted>({attribute.values.length} allowed)</Muted>}
        </>
      ),
      source: sourceInWords(attribute),
      readers: readers ? (
        <span className="flex flex-wrap gap-1">
          {byLayer.map((roles) => (
            <RoleLinks key={roles.layer} {...roles} most={3} />
          ))}
        </span>
      ) : (
        <Muted>No role</Muted>
      ),
      description: <Muted>{attribute.description}</Muted>,
    };
    return { key: rowKey("attribute", attribute), label, cells };
  });
  return (
    <Page
      title="Attributes"
      description="What rules may read about users, objects, actions and requests."
      actions={<AttributeEditor />}
    >
      <DataTable
        noun="attributes"
        columns={COLUMNS}
        page={page}
        actions={<ExportMenu report="attributes" />}
        filters={[{ name: "scope", label: "Describes", options: Object.entries(SCOPE_LABELS) }]}
        bulkActions={mayEdit && <DeleteSelected kind="attribute" />}
        empty={
          <EmptyState icon={Tags} title="There are no attributes yet">
            With one such as a user&apos;s department, a rule can hand out a role without anyone being assigned.
          </EmptyState>
        }
      />
    </Page>
  );
});
