import { removeAccount } from "@/app/actions/accounts";
import { AccountEditor } from "@/components/accounts/account-editor";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { UserLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { Page } from "@/components/ui/page";
import { CONSOLE_ROLES } from "@/lib/auth/permissions";
import { capitalize } from "@/lib/base/text/phrases";
import { accountListing } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { signInMethods } from "@/lib/console/viewer";
import { waysInWords } from "@/lib/console/ways-to-sign-in";
import { listAccounts } from "@/lib/operations/credentials/list-accounts";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Accounts" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "email", label: "Email", sortable: true },
  { id: "role", label: "Role", sortable: true },
  { id: "user", label: "User" },
  { id: "method", label: "Signs in with" },
  { id: "created", label: "Created" },
  { id: "actions", label: "Actions", alignRight: true },
];

const ON_DELETING = "It is signed out at once. What it did stays in the history.";
const COMES_BACK = "Single sign-on can make it again, so disable it to keep this person out.";

const WHO =
  "Those who may sign in to the console or the portal. An account may be linked to one of the policy's users.";
const PASSWORDS_OFF = "Password sign-in is off, so an account is made when someone first uses single sign-on.";

export default modelPage(
  async ({ context, policy, zone, mayEdit }, query) => {
    const methods = signInMethods();
    const { items } = await listAccounts(context, { all: true, methods });
    const accounts = pageOf(items, query, accountListing());
    const page = mapPage(accounts, (account) => {
      const { id, name, email, role, disabled, user } = account;
      const linked = policy.user.get(user ?? "");
      const followsProvider = account.usesSingleSignOn && methods !== "passwords";
      const cells = {
        name: (
          <>
            <span className="font-medium">{name}</span> {id === context.principal.account.id && <Badge>you</Badge>}{" "}
            {disabled && <Badge tone="deny">disabled</Badge>}
          </>
        ),
        email,
        role: capitalize(role),
        user: linked && (
          <>
            <UserLink id={linked.id} name={linked.name} />{" "}
            {linked.disabled && <Badge tone="deny">disabled, so shut out</Badge>}
          </>
        ),
        method: waysInWords(account, methods, zone),
        created: formatTime(account.createdAt, zone),
        actions: mayEdit && (
          <span className="inline-flex">
            <AccountEditor account={{ id, name, email, role, disabled, user }} followsProvider={followsProvider} />
            <ConfirmButton
              isInRow
              title={`Delete ${email}`}
              description={followsProvider ? `${ON_DELETING} ${COMES_BACK}` : ON_DELETING}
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
        description={methods === "single-sign-on" ? `${WHO} ${PASSWORDS_OFF}` : WHO}
        actions={methods !== "single-sign-on" && <AccountEditor />}
      >
        <DataTable
          noun="accounts"
          columns={COLUMNS}
          page={page}
          actions={<ExportMenu report="accounts" />}
          filters={[{ name: "role", label: "Role", options: CONSOLE_ROLES.map((role) => [role, capitalize(role)]) }]}
          empty={null}
        />
      </Page>
    );
  },
  { permission: "credentials.read", isAlwaysLive: true },
);
