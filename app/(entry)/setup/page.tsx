import { EntryCard } from "@/components/entry/entry-card";
import { SetupForm } from "@/components/entry/setup-form";
import { ButtonLink } from "@/components/ui/button";
import { needsSetUp } from "@/lib/auth/accounts";
import { sameSecret } from "@/lib/auth/tokens";
import type { PageProps } from "@/lib/console/links";
import { getRuntime } from "@/lib/console/runtime";

export const metadata = { title: "Set up" };

export default async function SetupPage({ searchParams }: PageProps) {
  const token = String((await searchParams).token);
  const { store, setupToken } = getRuntime();
  if (!(await needsSetUp(store))) {
    return (
      <EntryCard title="Set-up is done" description="This link worked once, and an administrator now exists.">
        <ButtonLink look="primary" href="/sign-in">
          Sign in
        </ButtonLink>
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
      title="Make the first administrator"
      description="This account can change the policy and add other accounts."
    >
      <SetupForm token={token} />
    </EntryCard>
  );
}
