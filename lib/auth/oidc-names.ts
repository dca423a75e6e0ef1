// The log names people by their account's address. These say what it is for someone from the provider.
import { nfc, toStorable } from "../base/text/unicode";
import { digestOf } from "./digest";
import { domainOf, LONGEST_NAME, readEmail } from "./emails";
import { isAscii, sentEmailOf, textClaimOf, verificationOf, verifiedEmailOf, type ProviderAnswer } from "./oidc-claims";
import type { OidcSettings } from "./oidc-settings";

export const PLACEHOLDER_DOMAIN = "sso.invalid";

/** For someone whom nothing else can name. */
export const placeholderFor = (oidcIdentity: string) => `${digestOf(oidcIdentity).slice(0, 12)}@${PLACEHOLDER_DOMAIN}`;

/** Nobody has verified these names, so they are held to ASCII: a Cyrillic "а" cannot then pass for an "a". */
function readUnverified(name: string | undefined): string | undefined {
  return name !== undefined && isAscii(name) ? readEmail(name) : undefined;
}

function emailFromNamingClaim({ namingClaim, issuer }: OidcSettings, answer: ProviderAnswer): string | undefined {
  const name = namingClaim === undefined ? undefined : textClaimOf(answer, namingClaim);
  if (name === undefined || name.includes("@")) return readUnverified(name);
  // A bare user name could pass for one of the log's own, such as "set-up".
  return readUnverified(`${name}@${new URL(issuer).hostname}`);
}

function trustedEmail({ trustsEmail }: OidcSettings, answer: ProviderAnswer): string | undefined {
  // Trust makes up for the provider's silence, and does not overrule it.
  return trustsEmail && verificationOf(answer) === undefined ? readUnverified(sentEmailOf(answer)) : undefined;
}

/** What the account should be called, if that is free. It is a name only, and proves nothing. */
export function wantedEmailOf(settings: OidcSettings, answer: ProviderAnswer): string | undefined {
  const named = emailFromNamingClaim(settings, answer);
  // The claim may be one that only userinfo has, and an outage must not rename anyone.
  if (named === undefined && settings.namingClaim !== undefined && answer.userinfo?.fault !== undefined)
    return undefined;
  const email = named ?? verifiedEmailOf(settings, answer) ?? trustedEmail(settings, answer);
  return email !== undefined && domainOf(email) !== PLACEHOLDER_DOMAIN ? email : undefined;
}

export function displayNameOf(answer: ProviderAnswer): string | undefined {
  const cut = textClaimOf(answer, "name")?.slice(0, LONGEST_NAME) ?? "";
  const visible = cut.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "").trim();
  return toStorable(nfc(visible)) || undefined;
}
