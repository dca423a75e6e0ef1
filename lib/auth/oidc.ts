import { quote } from "../base/text/phrases";
import { findAccount, hasAnAdministrator, isShutOut, isUserEnabled } from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { withLogLock } from "../store/locks";
import { removeSignInsOf } from "../store/sign-ins";
import {
  createAccountFor,
  entrantOf,
  findAccountOf,
  isWantedEmailFree,
  shutOut,
  SINGLE_SIGN_ON,
  updateAccountFor,
  type Entrant,
} from "./oidc-accounts";
import { claimedUserOf, describeAnswer, hasGroupOverage, type ProviderAnswer } from "./oidc-claims";
import { explainNoRole, isRoleInDoubt, roleOf } from "./oidc-roles";
import type { OidcSettings } from "./oidc-settings";
import { logLapsedTally, logRefusal } from "./refusal-log";
import { openSignIn } from "./sign-in";

export type { OidcSettings };

/** The standard allows 255 characters, and some providers go past that. */
const LONGEST_SUBJECT = 800;

/** As the logs explain them. The lack of a role is explained at more length. */
const REFUSALS = {
  bad_subject: "The subject is empty, too long or not text.",
  incomplete: "The ID token alone does not settle the role.",
  email_taken: "Another account has this person's address or name, and cannot be linked.",
  user_taken: "The user is bound to another identity, or this identity to another user.",
  disabled: "The account is disabled, or its user is.",
  no_administrator: "With this person's role, the console would have no administrator.",
};
export type OidcRefusal = keyof typeof REFUSALS | "no_role" | "group_overage";

type Outcome = { signInId: string } | OidcRefusal;

function subjectOf({ idToken: { sub } }: ProviderAnswer): string | undefined {
  const subject = typeof sub === "number" ? String(sub) : sub;
  return typeof subject === "string" && subject !== "" && subject.length <= LONGEST_SUBJECT ? subject : undefined;
}

async function enter(transaction: Transaction, claimant: Entrant, origin: string): Promise<Outcome> {
  const isEnabled = claimant.user === undefined ? undefined : await isUserEnabled(transaction, claimant.user);
  const entrant = isEnabled === undefined ? { ...claimant, user: undefined } : claimant;
  const before = await findAccountOf(transaction, entrant);
  if (typeof before === "string") return before;
  if (isEnabled === false || (before && (await isShutOut(transaction, before)))) return "disabled";
  if (entrant.role === "member" && !entrant.user && !before?.userId) return "no_role";
  const mayBeLast = entrant.role !== "member" || before?.role === "administrator";
  if (entrant.role !== "administrator" && mayBeLast && !(await hasAnAdministrator(transaction, before?.id))) {
    // The last administrator keeps the role on paper, so that the command line has an account to let back in.
    if (before?.oidcIdentity) await shutOut(transaction, before);
    return "no_administrator";
  }
  const isNameFree = await isWantedEmailFree(transaction, entrant, before);
  const named = isNameFree ? entrant : { ...entrant, wantedEmail: undefined };
  const account = before
    ? await updateAccountFor(transaction, before, named)
    : await createAccountFor(transaction, named);
  const note = isNameFree ? origin : `${origin} It is not named ${entrant.wantedEmail}, as another account is or was.`;
  return { signInId: await openSignIn(transaction, account, note) };
}

async function shutOutIfKnown(db: Database, oidcIdentity: string): Promise<void> {
  const known = await findAccount(db, { oidcIdentity });
  // Strangers, of whom a public provider has plenty, do not get to queue for the lock.
  if (!known) return;
  // What is open ends now, and not once a long commit has let go of the lock.
  await removeSignInsOf(db, known.id);
  await withLogLock(db, async (transaction) => {
    const account = await findAccount(transaction, { oidcIdentity });
    if (account) await shutOut(transaction, account);
  });
}

/** A rename leaves the provider with the old id, so whoever is bound to a user stays a member. */
async function isMember(db: Database, oidcIdentity: string, user: string | undefined): Promise<boolean> {
  if (user === undefined) return false;
  return (await isUserEnabled(db, user)) !== undefined || !!(await findAccount(db, { oidcIdentity }))?.userId;
}

async function decide(db: Database, settings: OidcSettings, answer: ProviderAnswer, origin: string): Promise<Outcome> {
  const subject = subjectOf(answer);
  if (subject === undefined) return "bad_subject";
  const oidcIdentity = JSON.stringify([settings.issuer, subject]);
  const role = roleOf(settings, answer);
  if (isRoleInDoubt(settings, answer, role)) return "incomplete";
  const user = claimedUserOf(settings, answer);
  const isUserInDoubt = settings.userClaim !== undefined && user === undefined && answer.userinfo?.fault !== undefined;
  if (role === undefined && isUserInDoubt) return "incomplete";
  if (role === undefined && !(await isMember(db, oidcIdentity, user))) {
    await shutOutIfKnown(db, oidcIdentity);
    return hasGroupOverage(settings, answer) ? "group_overage" : "no_role";
  }
  const entrant = { ...entrantOf(settings, answer, oidcIdentity, role ?? "member"), user };
  const outcome = await withLogLock(db, (transaction) => enter(transaction, entrant, origin));
  // Whatever else stood in the way, the provider no longer backs a role in the console.
  if (typeof outcome === "string" && role === undefined) await shutOutIfKnown(db, oidcIdentity);
  return outcome;
}

/** The provider decides the role and the name afresh at each sign-in. A refusal comes with a note for the logs. */
export async function signInWithOidc(
  db: Database,
  settings: OidcSettings,
  answer: ProviderAnswer,
  address: string,
): Promise<{ signInId: string } | { refusal: OidcRefusal; note: string }> {
  const origin = `By single sign-on, from ${address}.`;
  await logLapsedTally(db);
  const outcome = await decide(db, settings, answer, origin);
  if (typeof outcome !== "string") return outcome;

  const subject = subjectOf(answer) ?? "";
  const lacksRole = outcome === "no_role" || outcome === "group_overage";
  const reasons = lacksRole ? explainNoRole(settings, answer) : [REFUSALS[outcome]];
  const note = [`The subject ${quote(subject)}: ${outcome}.`, origin, ...reasons, ...describeAnswer(answer)].join(" ");
  await logRefusal(db, { method: "single sign-on", person: subject, label: SINGLE_SIGN_ON.label, note, address });
  return { refusal: outcome, note };
}
