import { redirect } from "next/navigation";
import { EntryCard } from "@/components/entry/entry-card";
import { SignInForm } from "@/components/entry/sign-in-form";
import { hasAccounts } from "@/lib/auth/accounts";
import { localPath, type PageProps } from "@/lib/console/links";
import { getRuntime } from "@/lib/console/runtime";
import { findViewer } from "@/lib/console/viewer";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageProps) {
  const destination = localPath((await searchParams).next);
  if (await findViewer()) redirect(destination);
  if (!(await hasAccounts(getRuntime().store.db))) redirect("/setup");
  return (
    <EntryCard title="Sign in">
      <SignInForm destination={destination} />
    </EntryCard>
  );
}
