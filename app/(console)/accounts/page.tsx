import { removeAccount } from "@/app/actions/accounts";
import { AccountEditor } from "@/components/accounts/account-editor";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Badge } from "@/components/ui/badge";
import { Page } from "@/components/ui/page";
import { CONSOLE_ROLES } from "@/lib/auth/permissions";
import { capitalize } from "@/lib/base/text/phrases";
import { mapPage, pageOf } from "@/lib/console/paging";
import { listAccounts } from "@/lib/operations/credentials/list-accounts";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Accounts" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "email", label: "Email", sortable: true },
  { id: "role", label: "Role", sortable: true },
  { id: "method", label: "Signs in with" },
  { id: "created", label: "Made" },
  { id: "actions", label: "Actions", alignRight: true },
];

export default modelPage(
  async ({ context, zone, mayEdit }, query) => {
    const { items } = await listAccounts(context, { all: true });
    const accounts = pageOf(items, query, {
      text: ({ name, email }) => `${name} ${email}`,
      sorts: { name: ({ name }) => name, email: ({ email }) => email, role: ({ role }) => role },
      filters: { role: ({ role }, wanted) => role === wanted },
    });
    const page = mapPage(accounts, (account) => {
      const { id, name, email, role, disabled } = account;
      const cells = {
        name: (
          <>
            <span className="font-medium">{name}</span> {id === context.principal.account.id && <Badge>you</Badge>}{" "}
            {disabled && <Badge tone="deny">disabled</Badge>}
          </>
        ),
        email,
        role: capitalize(role),
        method: account.usesSingleSignOn ? "Single sign-on" : "A password",
        created: formatTime(account.createdAt, zone),
        actions: mayEdit && (
          <span className="inline-flex">
            <AccountEditor account={{ id, name, email, role, disabled }} />
            <ConfirmButton
              isInRow
              title={`Delete ${email}`}
              description="It is signed out at once. What it did stays in the history."
              verb="Delete"
              done="Deleted"
              action={removeAccount.bind(null, id)}
            />
          </span>
        ),
      };
      return { key: id, cells };
    });
    return (
      <Page
        title="Accounts"
        description="Those who may sign in to this console. They are not the policy's users."
        actions={<AccountEditor />}
      >
        <DataTable
          noun="accounts"
          columns={COLUMNS}
          page={page}
          filters={[{ name: "role", label: "Role", options: CONSOLE_ROLES.map((role) => [role, capitalize(role)]) }]}
          empty={null}
        />
      </Page>
    );
  },
  { permission: "credentials.read", isAlwaysLive: true },
);
