import { redirect } from "next/navigation";
import { EntryCard } from "@/components/entry/entry-card";
import { SignInForm } from "@/components/entry/sign-in-form";
import { SingleSignOn } from "@/components/entry/single-sign-on";
import { TextLink } from "@/components/names/names";
import { needsSetUp } from "@/lib/auth/accounts";
import { RECOVERY_HOURS } from "@/lib/auth/password-standing";
import { localPath, withQuery, type PageProps } from "@/lib/console/links";
import { getRuntime } from "@/lib/console/runtime";
import { findContext, signInMethods } from "@/lib/console/viewer";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageProps) {
  const { next, error, recovery } = await searchParams;
  const methods = signInMethods();
  const destination = localPath(next);
  if (await findContext()) redirect(destination);
  if (methods === "passwords" && (await needsSetUp(getRuntime().store))) redirect("/setup");
  const form = <SignInForm destination={destination} methods={methods} />;
  if (methods === "passwords") return <EntryCard title="Sign in">{form}</EntryCard>;

  if (methods === "single-sign-on" && recovery !== undefined) {
    const description = (
      <>
        Password sign-in is off. The only password that works is one that{" "}
        <code className="whitespace-nowrap">fa-rbac admin reset-password</code> gave in the last {RECOVERY_HOURS} hours.
      </>
    );
    return (
      <EntryCard title="Sign in with a recovery password" description={description}>
        {form}
        <p className="text-center text-xs">
          <TextLink href={withQuery("/sign-in", { next })}>Back to single sign-on</TextLink>
        </p>
      </EntryCard>
    );
  }
  return (
    <EntryCard title="Sign in">
      <SingleSignOn destination={destination} error={error && String(error)} />
      {methods === "both" ? (
        <>
          <p className="text-center text-xs text-muted">or, with a password</p>
          {form}
        </>
      ) : (
        <p className="text-center text-xs text-muted">
          Password sign-in is off.{" "}
          <TextLink href={withQuery("/sign-in", { next, recovery: "true" })}>Use a recovery password</TextLink>
        </p>
      )}
    </EntryCard>
  );
}
