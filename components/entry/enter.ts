import { signIn } from "next-auth/react";
import type { SignInMethods } from "@/lib/auth/password-standing";
import { NO_CONNECTION } from "../ui/fetch-json";

const WRONG = "The email address or the password is wrong, or the account is disabled.";

// They are the same for every account, so that they do not tell which accounts exist.
const REFUSALS: Record<SignInMethods, string> = {
  passwords: WRONG,
  both: `${WRONG} Once you have used single sign-on, your earlier password no longer works.`,
  "single-sign-on":
    "The email address or the recovery password is wrong, the password has expired, or the account is disabled.",
};

const MESSAGES: Record<string, string> = {
  busy: "Too many people are trying to sign in just now. Try again in a few minutes.",
  unavailable: "The server cannot store your sign-in: its database is away, read-only or full. Its log has the cause.",
  throttled: "Too many attempts. Wait 15 minutes, then try again.",
};

/** Signs in and goes on to a page, or gives the reason why not. */
export async function enter(
  email: string,
  password: string,
  destination: string,
  methods: SignInMethods = "passwords",
): Promise<string | undefined> {
  const result = await signIn("credentials", { email, password, redirect: false }).catch(() => undefined);
  if (result?.error === "CredentialsSignin") return REFUSALS[methods];
  if (!result?.ok) return MESSAGES[result?.error ?? ""] ?? NO_CONNECTION.problem.detail;
  location.replace(destination);
  return undefined;
}
