import { Users } from "lucide-react";
import { valueColumns } from "@/components/attributes/stored-values";
import { DirectoryMark } from "@/components/directory/marks";
import { RoleLinks, UserLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { UserBulkActions } from "@/components/users/bulk-actions";
import { UserEditor } from "@/components/users/user-editor";
import { attributesOf, listed, rowKey } from "@/lib/analysis/access/catalog";
import { managedAmong } from "@/lib/console/directory";
import { heldBy, userListing } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { displayName } from "@/lib/policy/model";

export const metadata = { title: "Users" };

export default modelPage(async (model, query) => {
  const { engine, now, mayEdit } = model;
  const attributes = attributesOf(engine, "user");
  const values = valueColumns(attributes);
  const users = pageOf(listed(engine, "user"), query, userListing({ engine, now }));
  const rows = mapPage(users, (user) => ({ user, ...heldBy({ engine, now }, user) }));
  const managed = await managedAmong(model, { users: users.items.map(({ id }) => id) });
  const page = mapPage(rows, ({ user, roots, kept }) => {
    const cells = {
      name: (
        <>
          <UserLink id={user.id} name={user.name} /> {managed.users.has(user.id) && <DirectoryMark />}{" "}
          {user.disabled && <Badge tone="deny">disabled</Badge>}
        </>
      ),
      id: <Muted>{user.id}</Muted>,
      roles: user.disabled ? (
        <Muted>None in force</Muted>
      ) : (
        <RoleLinks
          layer="static"
          most={4}
          names={kept.map(({ name }) => name)}
          suspended={roots.filter((root) => !kept.includes(root)).map(({ name }) => name)}
        />
      ),
      ...values.cells(user.attributes),
    };
    return { key: rowKey("user", user), label: displayName(user), cells };
  });
  return (
    <Page
      title="Users"
      description="The people and services that decisions are about. A role that is struck through is suspended by a conflict."
      actions={<UserEditor attributes={attributes} />}
    >
      <DataTable
        noun="users"
        columns={[
          { id: "name", label: "Name", sortable: true },
          { id: "id", label: "Id", sortable: true },
          { id: "roles", label: "Static roles" },
          ...values.columns,
        ]}
        page={page}
        actions={<ExportMenu report="users" />}
        filters={[
          { name: "role", label: "Role", source: { kind: "role", within: "static" } },
          {
            name: "state",
            label: "State",
            options: [
              ["enabled", "Enabled"],
              ["disabled", "Disabled"],
              ["conflict", "In conflict"],
            ],
          },
        ]}
        bulkActions={mayEdit && <UserBulkActions />}
        empty={
          <EmptyState icon={Users} title="There are no users yet">
            Add them one at a time, or import a list.
          </EmptyState>
        }
      />
    </Page>
  );
});
