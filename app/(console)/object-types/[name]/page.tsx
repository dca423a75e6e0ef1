import { Boxes, FlaskConical, Shapes } from "lucide-react";
import { notFound } from "next/navigation";
import { DeleteButton } from "@/components/forms/edit-button";
import { RoleLinks } from "@/components/names/names";
import { ObjectTypeEditor } from "@/components/objects/object-type-editor";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { storedOf } from "@/lib/analysis/access/catalog";
import { links, withQuery } from "@/lib/console/links";
import { mapPage, pageOf } from "@/lib/console/paging";
import { LAYERS } from "@/lib/rules/attributes";

export const generateMetadata = titleFrom("name");

const COLUMNS = [
  { id: "operation", label: "Operation" },
  { id: "static", label: "Granted by" },
  { id: "dynamic", label: "Dynamic roles" },
  { id: "object", label: "Object roles" },
  { id: "actions", label: "Actions", alignRight: true },
];

export default modelPage<"name">(({ engine, policy }, query, { name }) => {
  const type = policy.objectType.get(name) ?? notFound();
  const page = mapPage(pageOf(type.operations, query, { text: String }), (operation) => {
    const { listedBy, guarded } = engine.graph.findPermission(name, operation)!;
    const layers = LAYERS.map((layer) => {
      const names = [...listedBy[layer]].map((role) => role.name);
      const none =
        layer === "static" ? (
          <Muted>No role</Muted>
        ) : guarded[layer] ? (
          <Badge tone="deny">guarded, with no role</Badge>
        ) : (
          <Muted>Not guarded</Muted>
        );
      return [layer, names.length > 0 ? <RoleLinks layer={layer} names={names} most={5} /> : none];
    });
    const actions = (
      <ButtonLink
        look="quiet"
        icon={FlaskConical}
        label={`Simulate ${operation}`}
        href={links.simulator({ type: name, operation })}
      />
    );
    return {
      key: operation,
      cells: { operation: <span className="font-medium">{operation}</span>, ...Object.fromEntries(layers), actions },
    };
  });
  const actions = (
    <>
      <ButtonLink icon={Boxes} href={withQuery("/objects", { type: name })}>
        Its objects
      </ButtonLink>
      <ObjectTypeEditor stored={storedOf(type)} />
      <DeleteButton kind="objectType" keys={[[name]]} what={`the object type ${name}`} goTo="/object-types" />
    </>
  );
  return (
    <Page
      parent={{ label: "Object types", href: "/object-types" }}
      title={name}
      description={type.description}
      actions={actions}
    >
      <DataTable
        noun="operations"
        columns={COLUMNS}
        page={page}
        empty={<EmptyState icon={Shapes} title="It has no operations yet" />}
      />
    </Page>
  );
});
