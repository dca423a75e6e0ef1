import { isRecord, own } from "../base/json";
import { joinFew, quote } from "../base/text/phrases";
import { isStorable } from "../base/text/unicode";
import { nfcOfName } from "../policy/limits";
import { domainOf, readEmail } from "./emails";
import type { OidcSettings } from "./oidc-settings";

export type Claims = Record<string, unknown>;

/** What one of the lesser sources gave: claims that have been checked, or the reason why there are none. */
export type Fetched = { claims: Claims; fault?: undefined } | { claims?: undefined; fault: string };

/** All that the provider has said about someone. A source that was not asked is absent. */
export interface ProviderAnswer {
  idToken: Claims;
  userinfo?: Fetched;
  /** It is meant for other services, so only the groups are taken from it. */
  accessToken?: Fetched;
}

const GOOGLE = "https://accounts.google.com";
const GOOGLE_MAIL_DOMAINS = ["gmail.com", "googlemail.com"];
const MOST_NAMES_SHOWN = 40;

/** A name with dots is first tried whole, since claims are often named by a URL. */
function claimIn(claims: Claims | undefined, name: string): unknown {
  const step = (value: unknown, part: string) => (isRecord(value) ? own(value, part) : undefined);
  return own(claims, name) ?? name.split(".").reduce(step, claims) ?? undefined;
}

export function claimOf({ idToken, userinfo }: ProviderAnswer, name: string): unknown {
  return claimIn(idToken, name) ?? claimIn(userinfo?.claims, name);
}

export function textClaimOf(answer: ProviderAnswer, name: string): string | undefined {
  const value = claimOf(answer, name);
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function groupsClaimOf({ groupsClaim }: OidcSettings, answer: ProviderAnswer): unknown {
  return claimOf(answer, groupsClaim) ?? claimIn(answer.accessToken?.claims, groupsClaim);
}

export const isAscii = (text: string) => /^[ -~]*$/.test(text);

/** Invisible characters, and those that fold into plain ones, as the Kelvin sign does into "k". */
function hasDisguise(text: string): boolean {
  const foldsIntoAscii = (character: string) => !isAscii(character) && isAscii(character.normalize("NFKC"));
  return /[\p{C}\p{Default_Ignorable_Code_Point}]/u.test(text) || [...text].some(foldsIntoAscii);
}

/** The address, verified or not, as accounts store it. */
export function sentEmailOf(answer: ProviderAnswer): string | undefined {
  const sent = textClaimOf(answer, "email")?.trim() ?? "";
  const email = readEmail(sent);
  return email === undefined || hasDisguise(sent) ? undefined : email;
}

/** The `email_verified` that came with this very address: the two sources may name different ones. */
export function verificationOf(answer: ProviderAnswer): unknown {
  const sent = claimOf(answer, "email");
  const verificationIn = (claims: Claims | undefined) => (claims?.email === sent ? claims?.email_verified : undefined);
  return verificationIn(answer.idToken) ?? verificationIn(answer.userinfo?.claims) ?? undefined;
}

/** The only address that may give a role, or link an identity to an account. */
export function verifiedEmailOf({ issuer }: OidcSettings, answer: ProviderAnswer): string | undefined {
  const email = sentEmailOf(answer);
  if (email === undefined || verificationOf(answer) !== true) return undefined;
  // A private Google account can be opened under a work address, and stays "verified" after its owner has left.
  const isPrivateAtGoogle = issuer === GOOGLE && textClaimOf(answer, "hd") === undefined;
  return isPrivateAtGoogle && !GOOGLE_MAIL_DOMAINS.includes(domainOf(email)) ? undefined : email;
}

/** The verified address's domain. Google's `hd` names the organisation that manages the account, and must agree. */
export function verifiedDomainOf(settings: OidcSettings, answer: ProviderAnswer): string | undefined {
  const email = verifiedEmailOf(settings, answer);
  if (email === undefined) return undefined;
  const hostedDomain = textClaimOf(answer, "hd")?.toLowerCase();
  if (hostedDomain === undefined && settings.issuer !== GOOGLE) return domainOf(email);
  return hostedDomain === domainOf(email) ? hostedDomain : undefined;
}

/** The id of the policy's user who this is said to be. An address counts only if the provider vouches for it. */
export function claimedUserOf(settings: OidcSettings, answer: ProviderAnswer): string | undefined {
  const { userClaim, trustsEmail } = settings;
  const claim = userClaim === undefined ? undefined : claimOf(answer, userClaim);
  const id = Number.isSafeInteger(claim) ? String(claim) : claim;
  if (typeof id !== "string" || id === "" || !isStorable(id)) return undefined;
  const isTrusted = trustsEmail && verificationOf(answer) === undefined;
  if (userClaim === "email" && !isTrusted && verifiedEmailOf(settings, answer) === undefined) return undefined;
  return nfcOfName(id);
}

/** Entra ID leaves the groups out when there are too many for a token, and puts one of these marks in their place. */
export function hasGroupOverage(settings: OidcSettings, answer: ProviderAnswer): boolean {
  if (groupsClaimOf(settings, answer) !== undefined) return false;
  return claimOf(answer, `_claim_names.${settings.groupsClaim}`) !== undefined || claimOf(answer, "hasgroups") === true;
}

function namesIn(claims: Claims): string {
  const names = Object.keys(claims).sort();
  const shown = names.map((name) => (/^[\w.:/-]{1,80}$/.test(name) ? name : quote(name)));
  return joinFew(shown, MOST_NAMES_SHOWN);
}

/** Sentences for the logs. They hold the names of claims, and never their values. */
export function describeAnswer({ idToken, userinfo, accessToken }: ProviderAnswer): string[] {
  const sentences = [`The ID token had ${namesIn(idToken)}.`];
  if (userinfo)
    sentences.push(
      userinfo.claims ? `Userinfo had ${namesIn(userinfo.claims)}.` : `Userinfo failed: ${userinfo.fault}.`,
    );
  if (accessToken?.claims) sentences.push(`The access token had ${namesIn(accessToken.claims)}.`);
  else if (accessToken) sentences.push(`The access token was not used: ${accessToken.fault}.`);
  return sentences;
}
