import { Copy, Lightbulb, Network, Pencil } from "lucide-react";
import { notFound } from "next/navigation";
import { DirectoryBadge } from "@/components/directory/marks";
import { DeleteButton } from "@/components/forms/edit-button";
import { historyTable } from "@/components/history/history-table";
import { AssignRole } from "@/components/roles/assign-role";
import { layerOf } from "@/components/roles/layer-of";
import { RoleMembers } from "@/components/roles/role-members";
import { RoleOverview } from "@/components/roles/role-overview";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { LAYER_LOOKS } from "@/components/ui/tones";
import { managedAmong } from "@/lib/console/directory";
import { links, withQuery } from "@/lib/console/links";
import { roleParam } from "@/lib/console/simulator/query";

export const generateMetadata = titleFrom("name");

export default modelPage<"layer" | "name">(async (model, query, { name, ...names }) => {
  const layer = layerOf(names.layer);
  const isGroup = layer === "static" && (await managedAmong(model, { roles: [name] })).roles.has(name);
  const node = model.engine.graph.roles[layer].get(name) ?? notFound();
  const { title, icon } = LAYER_LOOKS[layer];
  const actions = (
    <>
      <ButtonLink icon={Network} href={withQuery("/hierarchy", { tab: layer, role: name })}>
        Hierarchy
      </ButtonLink>
      <ButtonLink icon={Lightbulb} href={withQuery("/what-if", { tab: "role", deleted: roleParam({ layer, name }) })}>
        What if it were deleted?
      </ButtonLink>
      <AssignRole role={{ layer, name }} />
      {model.mayEdit && (
        <ButtonLink icon={Copy} href={withQuery(`/new-role/${layer}`, { like: name })}>
          Clone
        </ButtonLink>
      )}
      {model.mayEdit && (
        <ButtonLink icon={Pencil} href={`${links.role(layer, name)}/edit`}>
          Edit
        </ButtonLink>
      )}
      <DeleteButton kind="role" keys={[[layer, name]]} what={`the role ${name}`} goTo={links.roles(layer)} />
    </>
  );
  return (
    <Page
      parent={{ label: `${title} roles`, href: links.roles(layer) }}
      title={name}
      badges={
        <>
          <Badge tone={layer} icon={icon}>
            {layer}
          </Badge>
          {isGroup && <DirectoryBadge />}
        </>
      }
      description={node.role.description}
      actions={actions}
    >
      {isGroup && (
        <Notice>
          This is a group of the directory, which keeps its name and its members, and will overwrite a change to the
          members. What it inherits is yours to choose.
        </Notice>
      )}
      {await tabbed(links.role(layer, name), query, {
        overview: { label: "Overview", render: () => <RoleOverview model={model} node={node} /> },
        members: { label: "Members", render: () => <RoleMembers model={model} node={node} query={query} /> },
        history: model.may("history.read") && {
          label: "History",
          render: () => historyTable(model, query, { layer, role: name }),
        },
      })}
    </Page>
  );
});
