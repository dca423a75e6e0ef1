import { FlaskConical, Lightbulb } from "lucide-react";
import { notFound } from "next/navigation";
import { UserAccess } from "@/components/access/user-access";
import { DirectoryBadge, ProvisioningNotices } from "@/components/directory/marks";
import { DeleteButton, EditButton } from "@/components/forms/edit-button";
import { historyTable } from "@/components/history/history-table";
import { AssignRole } from "@/components/roles/assign-role";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { Offboard } from "@/components/users/offboard";
import { UserEditor } from "@/components/users/user-editor";
import { UserOverview } from "@/components/users/user-overview";
import { attributesOf, storedOf } from "@/lib/analysis/access/catalog";
import { managedAmong } from "@/lib/console/directory";
import { links, withQuery } from "@/lib/console/links";
import { displayName } from "@/lib/policy/model";

export const generateMetadata = titleFrom("id");

export default modelPage<"id">(async (model, query, { id }) => {
  const managed = await managedAmong(model, { users: [id] });
  const provisioned = managed.users.get(id);
  const entry = model.engine.directory.findUser(id) ?? notFound();
  const { user } = entry;
  const actions = (
    <>
      <ButtonLink icon={FlaskConical} href={links.simulator({ user: id })}>
        Simulate
      </ButtonLink>
      <ButtonLink icon={Lightbulb} href={withQuery("/what-if", { user: id })}>
        What if…
      </ButtonLink>
      <AssignRole users={[id]} who={displayName(user)} />
      <UserEditor
        stored={storedOf(user)}
        attributes={attributesOf(model.engine, "user")}
        managed={provisioned && managed.attributes}
      />
      {user.disabled && (
        <EditButton
          text="Enable"
          submission={{
            edit: { action: "disable", users: [id], disabled: false },
            title: `Enable ${displayName(user)}?`,
            verb: "Enable",
            done: "Enabled",
          }}
        />
      )}
      {provisioned?.mayBeEnabled && model.view.kind === "live" && (
        <EditButton
          text="Keep disabled"
          submission={{
            edit: { action: "disable", users: [id], disabled: true },
            title: `Keep ${displayName(user)} disabled?`,
            verb: "Keep disabled",
            done: "The directory can no longer enable this user",
          }}
        />
      )}
      {(!user.disabled || entry.memberships.length > 0) && <Offboard users={[id]} who={displayName(user)} />}
      <DeleteButton kind="user" keys={[[id]]} what={displayName(user)} goTo="/users" />
    </>
  );
  return (
    <Page
      parent={{ label: "Users", href: "/users" }}
      title={displayName(user)}
      badges={
        <>
          {user.name && <Badge>{id}</Badge>}
          {provisioned && <DirectoryBadge />}
          {user.disabled && <Badge tone="deny">disabled</Badge>}
        </>
      }
      actions={actions}
    >
      {provisioned && <ProvisioningNotices user={user} managed={provisioned} />}
      {await tabbed(links.user(id), query, {
        roles: { label: "Roles", render: () => <UserOverview model={model} entry={entry} query={query} /> },
        access: {
          label: "Effective permissions",
          render: () => <UserAccess model={model} entry={entry} query={query} />,
        },
        history: model.may("history.read") && {
          label: "History",
          render: () => historyTable(model, query, { user: id }),
        },
      })}
    </Page>
  );
});
