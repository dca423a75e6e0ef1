import { Refusal } from "../base/refusal";
import { capitalize, joinWords, quote } from "../base/text/phrases";
import { profileOf, type Profile } from "../store/accounts";
import { findKey, type ApiKey } from "../store/keys";
import type { Actor } from "../store/log";
import { findSignedInAccount } from "../store/sign-ins";
import {
  can,
  ROLE_PERMISSIONS,
  roleWithArticle,
  SCOPE_PERMISSIONS,
  scopesGiving,
  SERVICE_PERMISSIONS,
  type KeyScope,
  type ServicePermission,
} from "./permissions";

interface Holder {
  /** As the log shows it: an email address, a key's name, or "command line". */
  readonly label: string;
  readonly permissions: readonly ServicePermission[];
}

export interface AccountPrincipal extends Holder {
  readonly kind: "account";
  readonly account: Profile;
  readonly signInId: string;
}

export interface KeyPrincipal extends Holder {
  readonly kind: "key";
  /** Absent for the key that the environment sets. */
  readonly keyId?: string;
}

/** Whoever is asking. Every operation is run for one. */
export type Principal = AccountPrincipal | KeyPrincipal | (Holder & { readonly kind: "operator" });

/** Whoever runs a command can reach the database, and so could do anything. */
export const COMMAND_LINE: Principal = {
  kind: "operator",
  label: "command line",
  permissions: Object.keys(SERVICE_PERMISSIONS) as ServicePermission[],
};

/** Whoever has the set-up link, or sets the first administrator in the environment. */
export const SET_UP: Principal = { kind: "operator", label: "set-up", permissions: ["set-up"] };

export function principalOfAccount(account: Profile, signInId: string): AccountPrincipal {
  return { kind: "account", label: account.email, permissions: ROLE_PERMISSIONS[account.role], account, signInId };
}

export function principalOfKey(label: string, scopes: readonly KeyScope[], keyId?: string): KeyPrincipal {
  return { kind: "key", label, permissions: scopes.flatMap((scope) => SCOPE_PERMISSIONS[scope]), keyId };
}

export function requirePermission(principal: Principal, permission: ServicePermission): void {
  if (can(principal, permission)) return;
  const scopes = joinWords(scopesGiving(permission).map(quote), "or");
  if (principal.kind === "key" && scopes) throw new Refusal("forbidden", `This needs a key with the scope ${scopes}.`);
  const who = principal.kind === "account" ? capitalize(roleWithArticle(principal.account.role)) : "You";
  throw new Refusal("forbidden", `${who} may not ${SERVICE_PERMISSIONS[permission]}.`);
}

/** For what only a signed-in person can do. */
export function requireAccount(principal: Principal): AccountPrincipal {
  if (principal.kind !== "account") throw new Refusal("forbidden", "This needs a console account.");
  return principal;
}

export function isKeyUsable({ revokedAt, expiresAt }: ApiKey): boolean {
  return revokedAt === null && (expiresAt === null || expiresAt.getTime() > Date.now());
}

/** A write may wait long for the log's lock, so its permission is checked again inside its transaction. */
export function actorOf(principal: Principal, permission: ServicePermission): Actor {
  return {
    label: principal.label,
    async confirm(transaction) {
      if (principal.kind === "account") {
        const account = await findSignedInAccount(transaction, principal.signInId);
        if (!account)
          throw new Refusal("unauthenticated", "You were signed out before this could be stored, and nothing changed.");
        requirePermission(principalOfAccount(profileOf(account), principal.signInId), permission);
      } else if (principal.kind === "key" && principal.keyId !== undefined) {
        const key = await findKey(transaction, principal.keyId);
        if (!key || !isKeyUsable(key)) throw new Refusal("unauthenticated", "This key is no longer valid.");
      }
    },
  };
}
