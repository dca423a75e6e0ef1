import { UsersRound } from "lucide-react";
import { handOverRole } from "@/app/actions/directory";
import { formatNumber } from "@/lib/base/text/phrases";
import { GROUP_LISTING } from "@/lib/console/directory";
import { links, withQuery } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { listDirectoryGroups } from "@/lib/operations/directory/list-directory-groups";
import { ConfirmButton } from "../forms/confirm-button";
import { RoleLink, TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "name", label: "Group", sortable: true },
  { id: "role", label: "Its role" },
  { id: "members", label: "Members", sortable: true, alignRight: true },
  { id: "inherits", label: "Inherits", hint: "The roles that the group's members get through it." },
  { id: "actions", label: "Actions", alignRight: true },
];

const ON_HANDING_OVER =
  "The directory can then find this group, rename or delete it, and choose its members. They get all that the role gives.";

export async function groupTable({ context, mayEdit }: Model, query: URLSearchParams) {
  const { items } = await listDirectoryGroups(context, { all: true });
  const page = mapPage(
    pageOf(items, query, GROUP_LISTING),
    ({ id, role, displayName, members, inherits, grantsItself }) => {
      const href = links.role("static", role);
      const action = id ? (
        <ButtonLink href={`${href}/edit`}>Choose roles</ButtonLink>
      ) : (
        <ConfirmButton
          title={`Hand ${role} over to the directory`}
          description={ON_HANDING_OVER}
          verb="Hand over"
          done="Handed over"
          action={handOverRole.bind(null, role)}
        />
      );
      const cells = {
        name: (
          <>
            <span className="font-medium">{displayName}</span>{" "}
            {!id && <Badge tone="object">not the directory&apos;s</Badge>}
          </>
        ),
        role: <RoleLink layer="static" name={role} />,
        members: <TextLink href={withQuery(href, { tab: "members" })}>{formatNumber(members)}</TextLink>,
        inherits: (
          <span className="flex flex-wrap items-center gap-1">
            {inherits.map((name) => (
              <RoleLink key={name} layer="static" name={name} />
            ))}
            {grantsItself && <Muted>Has permissions of its own</Muted>}
            {inherits.length === 0 && !grantsItself && <Muted>Nothing, so it grants nothing</Muted>}
          </span>
        ),
        actions: mayEdit && action,
      };
      return { key: role, cells };
    },
  );
  return (
    <DataTable
      noun="groups"
      columns={COLUMNS}
      page={page}
      actions={<ExportMenu report="directory-groups" />}
      empty={
        <EmptyState icon={UsersRound} title="The directory has sent no groups">
          Each becomes a static role named group/ and its name. It grants nothing until you make it inherit other roles.
        </EmptyState>
      }
    />
  );
}
