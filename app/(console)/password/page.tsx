import { PasswordForm } from "@/components/accounts/password-form";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import type { SignInMethods } from "@/lib/auth/password-standing";
import { openModel } from "@/lib/console/model";
import { requirePageContext, signInMethods } from "@/lib/console/viewer";
import { getOwnAccount } from "@/lib/operations/credentials/get-own-account";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Change password" };

const WHY_NONE: Record<SignInMethods, string> = {
  passwords: "This account was linked to single sign-on, and has no password. The server's operator can give it one.",
  both: "You sign in through your identity provider, so your password is kept there.",
  "single-sign-on":
    "Password sign-in is off. You sign in through your identity provider, so your password is kept there.",
};

export default async function PasswordPage() {
  const context = await requirePageContext("password.change");
  const methods = signInMethods();
  const { email, password } = await getOwnAccount(context, { methods });
  if (password.kind === "none") {
    return (
      <Page title="Change password" description={`For ${email}.`}>
        <Card className="max-w-md">{WHY_NONE[methods]}</Card>
      </Page>
    );
  }
  const { zone } = await openModel(context, "live");
  return (
    <Page title="Change password" description={`For ${email}. It signs you out everywhere else.`}>
      {password.kind === "recovery" && (
        <Notice kind="warning" className="max-w-md">
          This is a recovery password. Even if you change it, it stops working on {formatTime(password.endsAt, zone)},
          or when you next use single sign-on.
        </Notice>
      )}
      <Card className="max-w-md">
        <PasswordForm />
      </Card>
    </Page>
  );
}
