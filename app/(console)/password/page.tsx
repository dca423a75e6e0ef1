import { PasswordForm } from "@/components/accounts/password-form";
import { Card } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { getRuntime } from "@/lib/console/runtime";
import { requireViewer } from "@/lib/console/viewer";

export const metadata = { title: "Change password" };

export default async function PasswordPage() {
  const { id, email } = await requireViewer("read");
  const hasPassword = await getRuntime().store.db.account.count({ where: { id, passwordHash: { not: null } } });
  return (
    <Page title="Change password" description={`For ${email}. It signs you out everywhere else.`}>
      <Card className="max-w-md">
        {hasPassword ? <PasswordForm /> : "You sign in through your identity provider, so your password is kept there."}
      </Card>
    </Page>
  );
}
