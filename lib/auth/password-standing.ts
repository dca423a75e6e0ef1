import type { Account } from "../store/accounts";
import type { OidcSettings } from "./oidc-settings";

/** How long a password from the command line works where other passwords do not. */
export const RECOVERY_HOURS = 24;

export const SIGN_IN_METHODS = ["passwords", "both", "single-sign-on"] as const;
export type SignInMethods = (typeof SIGN_IN_METHODS)[number];

export function signInMethodsOf(oidc: OidcSettings | undefined): SignInMethods {
  if (!oidc) return "passwords";
  return oidc.allowsPasswords ? "both" : "single-sign-on";
}

export type PasswordStanding = { kind: "none" } | { kind: "lasting" } | { kind: "recovery"; endsAt: Date };

function mayKeepPassword({ oidcIdentity, recoveryEndsAt }: Account, methods: SignInMethods): boolean {
  if (methods === "single-sign-on") return false;
  if (oidcIdentity === null) return true;
  // Its role came from the provider, which does not tell us when someone leaves. So a password from before the link,
  // which release 0.1.0 kept, never works. One from the command line lasts only if single sign-on has been given up.
  return methods === "passwords" && recoveryEndsAt !== null;
}

/** Whether the account can sign in with a password now. It backs both the server's check and what the screens say. */
export function passwordStanding(account: Account, methods: SignInMethods): PasswordStanding {
  const { passwordHash, recoveryEndsAt } = account;
  if (passwordHash === null) return { kind: "none" };
  if (mayKeepPassword(account, methods)) return { kind: "lasting" };
  if (recoveryEndsAt !== null && recoveryEndsAt > new Date()) return { kind: "recovery", endsAt: recoveryEndsAt };
  return { kind: "none" };
}
