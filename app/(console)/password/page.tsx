import { PasswordForm } from "@/components/accounts/password-form";
import { Card } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { requirePageContext } from "@/lib/console/viewer";
import { getOwnAccount } from "@/lib/operations/credentials/get-own-account";

export const metadata = { title: "Change password" };

export default async function PasswordPage() {
  const { email, hasPassword } = await getOwnAccount(await requirePageContext("password.change"), {});
  return (
    <Page title="Change password" description={`For ${email}. It signs you out everywhere else.`}>
      <Card className="max-w-md">
        {hasPassword ? <PasswordForm /> : "You sign in through your identity provider, so your password is kept there."}
      </Card>
    </Page>
  );
}
