import { signIn } from "next-auth/react";
import { NO_CONNECTION } from "../ui/fetch-json";

const MESSAGES: Record<string, string> = {
  CredentialsSignin: "The email address or the password is wrong, or the account is disabled.",
  throttled: "Too many attempts. Wait 15 minutes, then try again.",
};

/** Signs in and goes on to a page, or gives the reason why not. */
export async function enter(email: string, password: string, destination: string): Promise<string | undefined> {
  const result = await signIn("credentials", { email, password, redirect: false }).catch(() => undefined);
  if (!result?.ok) return MESSAGES[result?.error ?? ""] ?? NO_CONNECTION.problem.detail;
  location.replace(destination);
  return undefined;
}
