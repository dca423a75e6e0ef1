import { redirect } from "next/navigation";
import { EntryCard } from "@/components/entry/entry-card";
import { SignInForm } from "@/components/entry/sign-in-form";
import { SingleSignOn } from "@/components/entry/single-sign-on";
import { needsSetUp } from "@/lib/auth/accounts";
import { localPath, type PageProps } from "@/lib/console/links";
import { getRuntime } from "@/lib/console/runtime";
import { findContext } from "@/lib/console/viewer";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageProps) {
  const { next, error } = await searchParams;
  const { store, oidc } = getRuntime();
  const destination = localPath(next);
  if (await findContext()) redirect(destination);
  if (!oidc && (await needsSetUp(store))) redirect("/setup");
  return (
    <EntryCard title="Sign in">
      {oidc && <SingleSignOn destination={destination} error={error && String(error)} />}
      <SignInForm destination={destination} />
    </EntryCard>
  );
}
