import { removeAccount } from "@/app/actions/accounts";
import { AccountEditor } from "@/components/accounts/account-editor";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Badge } from "@/components/ui/badge";
import { Page } from "@/components/ui/page";
import { profileOf } from "@/lib/auth/accounts";
import { CONSOLE_ROLES } from "@/lib/auth/rights";
import { capitalize } from "@/lib/base/text/phrases";
import { mapPage, pageOf } from "@/lib/console/paging";
import { getRuntime } from "@/lib/console/runtime";
import { formatTime } from "@/lib/console/times";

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
  async ({ viewer, zone, mayEdit }, query) => {
    const accounts = pageOf(await getRuntime().store.db.account.findMany({ orderBy: { email: "asc" } }), query, {
      text: ({ name, email }) => `${name} ${email}`,
      sorts: { name: ({ name }) => name, email: ({ email }) => email, role: ({ role }) => role },
      filters: { role: ({ role }, wanted) => role === wanted },
    });
    const page = mapPage(accounts, (account) => {
      const { id, name, email, role, disabled } = account;
      const cells = {
        name: (
          <>
            <span className="font-medium">{name}</span> {id === viewer.id && <Badge>you</Badge>}{" "}
            {disabled && <Badge tone="deny">disabled</Badge>}
          </>
        ),
        email,
        role: capitalize(role),
        method: account.oidcIdentity ? "Single sign-on" : "A password",
        created: formatTime(account.createdAt, zone),
        actions: mayEdit && (
          <span className="inline-flex">
            <AccountEditor account={profileOf(account)} />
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
  { right: "readHistory", isAlwaysLive: true },
);
