import type { SignInMethods } from "@/lib/auth/password-standing";
import { signInMethods, type ConsoleContext } from "@/lib/console/viewer";
import { getOwnAccount } from "@/lib/operations/credentials/get-own-account";
import { formatTime } from "@/lib/policy/time-words";
import { Card } from "../ui/card";
import { Notice } from "../ui/notice";
import { Page } from "../ui/page";
import { PasswordForm } from "./password-form";

const WHY_NONE: Record<SignInMethods, string> = {
  passwords: "This account was linked to single sign-on, and has no password. The server's operator can give it one.",
  both: "You sign in through your identity provider, so your password is kept there.",
  "single-sign-on":
    "Password sign-in is off. You sign in through your identity provider, so your password is kept there.",
};

export async function PasswordPage({ context, zone }: { context: ConsoleContext; zone: string }) {
  const methods = signInMethods();
  const { email, password } = await getOwnAccount(context, { methods });
  if (password.kind === "none") {
    return (
      <Page title="Change password" description={`For ${email}.`}>
        <Card className="max-w-md">{WHY_NONE[methods]}</Card>
      </Page>
    );
  }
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
