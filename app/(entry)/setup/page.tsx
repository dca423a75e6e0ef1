import { EntryCard } from "@/components/entry/entry-card";
import { SetupForm } from "@/components/entry/setup-form";
import { TextLink } from "@/components/names/names";
import { ButtonLink } from "@/components/ui/button";
import { needsSetUp } from "@/lib/auth/accounts";
import { sameSecret } from "@/lib/auth/tokens";
import type { PageProps } from "@/lib/console/links";
import { getRuntime } from "@/lib/console/runtime";
import { signInMethods } from "@/lib/console/viewer";

export const metadata = { title: "Set up" };

export default async function SetupPage({ searchParams }: PageProps) {
  const token = String((await searchParams).token);
  const { store, setupToken } = getRuntime();
  const methods = signInMethods();
  const signInButton = (
    <ButtonLink look="primary" href="/sign-in">
      Sign in
    </ButtonLink>
  );
  if (!(await needsSetUp(store))) {
    return (
      <EntryCard title="Set-up is done" description="An administrator exists, so this page has nothing left to do.">
        {signInButton}
      </EntryCard>
    );
  }
  if (methods === "single-sign-on") {
    return (
      <EntryCard
        title="Start with single sign-on"
        description="Password sign-in is off, so there is no account to make here. The first person to sign in must be someone whom the settings map to the administrator role."
      >
        {signInButton}
      </EntryCard>
    );
  }
  if (!sameSecret(token, setupToken)) {
    return (
      <EntryCard
        title="Use the set-up link"
        description="There is no account yet. The server prints a one-time link each time it starts: open the newest one to make the first administrator."
      />
    );
  }
  return (
    <EntryCard
      title="Create the first administrator"
      description="This account can change the policy and add other accounts."
    >
      <SetupForm token={token} />
      {methods === "both" && (
        <p className="text-muted">
          An administrator can also <TextLink href="/sign-in">start with single sign-on</TextLink>, and needs no
          password then.
        </p>
      )}
    </EntryCard>
  );
}
