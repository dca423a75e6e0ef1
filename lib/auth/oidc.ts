import { createHash } from "node:crypto";
import { isRecord, own } from "../base/json";
import { isRefusal } from "../base/refusal";
import { toStorable } from "../base/text/unicode";
import { findAccount, insertAccount, writeAccount } from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { appendToLog, withLogLock } from "../store/log";
import { removeSignInsOf } from "../store/sign-ins";
import { isEmail, logAccount, normalEmail, requireAnAdministrator } from "./accounts";
import { CONSOLE_ROLES, type ConsoleRole } from "./permissions";
import { openSignIn } from "./sign-in";

export interface OidcSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  scope: string;
  /** A claim's name, or a path of names joined by dots. */
  groupsClaim: string;
  groups: Record<ConsoleRole, string[]>;
}

type Claims = Record<string, unknown>;
export type OidcRefusal = "no_role" | "email_taken" | "disabled" | "no_administrator";

const ACTOR = { label: "single sign-on" };

/** Of several roles, the first of administrator, auditor and analyst. */
export function roleOfClaims({ groupsClaim, groups }: OidcSettings, claims: Claims): ConsoleRole | undefined {
  const claim =
    own(claims, groupsClaim) ??
    groupsClaim.split(".").reduce<unknown>((value, name) => (isRecord(value) ? own(value, name) : undefined), claims);
  return CONSOLE_ROLES.find((role) =>
    [claim].flat().some((group) => typeof group === "string" && group !== "" && groups[role].includes(group)),
  );
}

async function enter(
  transaction: Transaction,
  settings: OidcSettings,
  claims: Claims,
  note: string,
): Promise<{ signInId: string } | OidcRefusal> {
  const oidcIdentity = JSON.stringify([settings.issuer, String(claims.sub)]);
  const known = await findAccount(transaction, { oidcIdentity });
  const role = roleOfClaims(settings, claims);
  if (!role) {
    if (known) await removeSignInsOf(transaction, known.id);
    return "no_role";
  }
  const sentEmail =
    typeof claims.email === "string" && isEmail(normalEmail(claims.email)) ? normalEmail(claims.email) : undefined;
  const isVerified = sentEmail !== undefined && claims.email_verified === true;
  const before = known ?? (sentEmail === undefined ? undefined : await findAccount(transaction, { email: sentEmail }));
  if (before && !known && (!isVerified || before.oidcIdentity !== null)) return "email_taken";
  if (before?.disabled) return "disabled";

  // The log names people by their address, so one that nobody has vouched for is not used.
  const email = isVerified
    ? sentEmail
    : `${createHash("sha256").update(oidcIdentity).digest("hex").slice(0, 12)}@sso.invalid`;
  const name = typeof claims.name === "string" && claims.name ? toStorable(claims.name.slice(0, 254)) : email;
  const account = before
    ? await writeAccount(transaction, before.id, { role, oidcIdentity })
    : await insertAccount(transaction, { email, name, role, oidcIdentity });
  await requireAnAdministrator(transaction);
  if (!known || known.role !== role)
    await logAccount(transaction, ACTOR, before ? "account.update" : "account.create", before, account);
  return { signInId: await openSignIn(transaction, account, note) };
}

/** The provider's groups decide the role afresh at each sign-in. */
export async function signInWithOidc(
  db: Database,
  settings: OidcSettings,
  claims: Claims,
  address: string,
): Promise<{ signInId: string } | OidcRefusal> {
  const note = `By single sign-on, from ${address}.`;
  const result = await withLogLock(db, (transaction) => enter(transaction, settings, claims, note)).catch((error) =>
    isRefusal(error) ? ("no_administrator" as const) : Promise.reject(error),
  );
  if (typeof result === "string") {
    await withLogLock(db, (transaction) =>
      appendToLog(transaction, {
        actor: ACTOR,
        action: "sign-in.refused",
        note: `The subject ${JSON.stringify(claims.sub)}: ${result}. ${note}`,
      }),
    );
  }
  return result;
}
