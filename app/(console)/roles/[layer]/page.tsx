import { Network, Plus } from "lucide-react";
import { DirectoryMark } from "@/components/directory/marks";
import { DeleteSelected } from "@/components/forms/edit-button";
import { RoleLink, RoleLinks } from "@/components/names/names";
import { layerOf } from "@/components/roles/layer-of";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { LAYER_LOOKS } from "@/components/ui/tones";
import { listedRoles, rowKey } from "@/lib/analysis/access/catalog";
import { holderCount, memberCount } from "@/lib/analysis/access/role-holders";
import { permissionsOf } from "@/lib/analysis/access/ways";
import { capitalize, count, formatNumber } from "@/lib/base/text/phrases";
import { managedAmong } from "@/lib/console/directory";
import type { PageProps } from "@/lib/console/links";
import { nodeOf, roleListing } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { inSlices } from "@/lib/jobs/slices";
import { ruleInWords, scheduleInWords } from "@/lib/rules/words";

const DESCRIPTIONS = {
  static: "Who you are. Only these grant, so they are the ceiling of what anyone may do.",
  dynamic: "Under what conditions. They narrow the permissions that they list to certain hours and circumstances.",
  object: "On which things. They narrow the permissions that they list to certain objects.",
};

export const generateMetadata = async ({ params }: PageProps<"layer">) => ({
  title: `${capitalize((await params).layer)} roles`,
});

export default modelPage<"layer">(async (model, query, names) => {
  const { engine, now, mayEdit } = model;
  const layer = layerOf(names.layer);
  const { title, icon, roleSymbol } = LAYER_LOOKS[layer];
  const isStatic = layer === "static";
  const staticNames = isStatic ? listedRoles(engine, layer).map(({ name }) => name) : [];
  const managed = await managedAmong(model, { roles: staticNames });
  if (isStatic) await inSlices(engine.groupHoldersInSteps(now));
  const roles = pageOf(listedRoles(engine, layer), query, roleListing({ engine, now }));
  const page = mapPage(roles, (role) => {
    const node = nodeOf({ engine, now }, role);
    const members = memberCount(engine, node, now);
    const conditions = [role.schedule && scheduleInWords(role.schedule), node.rule && ruleInWords(node.rule.expression)]
      .filter(Boolean)
      .join(", and ");
    const cells = {
      name: (
        <>
          <RoleLink layer={layer} name={role.name} /> {managed.roles.has(role.name) && <DirectoryMark />}
        </>
      ),
      description: <Muted>{role.description}</Muted>,
      who: role.everyone ? (
        "Everyone"
      ) : (
        <span className="flex flex-wrap items-center gap-1">
          <RoleLinks layer="static" names={role.staticRoles} most={3} />
          {members > 0 && count(members, "member")}
        </span>
      ),
      rule: <span className="line-clamp-3">{isStatic && role.everyone ? "Everyone" : capitalize(conditions)}</span>,
      inherits: <RoleLinks layer={layer} names={role.inherits} most={3} />,
      permissions: formatNumber(permissionsOf(engine, node).length),
      holders: isStatic && formatNumber(holderCount(engine, node, now)),
    };
    return { key: rowKey("role", role), label: role.name, cells };
  });
  const columns = [
    { id: "name", label: "Name", sortable: true },
    { id: "description", label: "Description", hidden: !isStatic },
    ...(isStatic
      ? []
      : [
          { id: "who", label: "Eligible", hint: "The users who may pass through this role, when its conditions hold." },
        ]),
    { id: "rule", label: isStatic ? "Held by rule when" : "Holds when" },
    { id: "inherits", label: "Inherits", hint: "Junior roles, whose permissions this one has too." },
    { id: "permissions", label: "Own permissions", sortable: true, alignRight: true },
    ...(isStatic
      ? [
          {
            id: "holders",
            label: "Holders",
            hint: "By assignment, rule, delegation or a senior role.",
            sortable: true,
            alignRight: true,
          },
        ]
      : []),
  ];
  const actions = (
    <>
      <ButtonLink icon={Network} href={`/hierarchy?tab=${layer}`}>
        Hierarchy
      </ButtonLink>
      {mayEdit && (
        <ButtonLink look="primary" icon={Plus} href={`/new-role/${layer}`}>
          New {layer} role
        </ButtonLink>
      )}
    </>
  );
  return (
    <Page
      title={`${title} roles`}
      badges={
        <Badge tone={layer} icon={icon}>
          {roleSymbol}
        </Badge>
      }
      description={DESCRIPTIONS[layer]}
      actions={actions}
    >
      <DataTable
        key={layer}
        noun="roles"
        columns={columns}
        page={page}
        actions={<ExportMenu report="roles" params={{ layer }} />}
        filters={[{ name: "type", label: "Object type", source: { kind: "objectType" } }]}
        bulkActions={mayEdit && <DeleteSelected kind="role" />}
        empty={
          <EmptyState icon={icon} title={`There are no ${layer} roles yet`}>
            {isStatic
              ? "Until there is one, nobody may do anything."
              : "Without any, this layer lets through all that it does not guard."}
          </EmptyState>
        }
      />
    </Page>
  );
});
