// Where a webhook may be sent. Nothing here resolves a name or opens a connection.
import ipaddr from "ipaddr.js";
import { invalidField } from "../base/refusal";

const LONGEST_URL = 2000;
/** All that has been given out for public use. The rest includes each form that wraps an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR("2000::/3");
/** Names that are set aside for one machine or one network. */
const PRIVATE_NAME = /(^|\.)(localhost|local|internal|home\.arpa)\.*$/;

export const HOW_TO_ALLOW_PRIVATE = "To allow that, start the server with FA_RBAC_WEBHOOK_ALLOW_PRIVATE=true.";

/** What cannot be read as an address is not public. */
export function isPublicAddress(text: string): boolean {
  if (ipaddr.IPv4.isValidFourPartDecimal(text)) return ipaddr.IPv4.parse(text).range() === "unicast";
  if (!ipaddr.IPv6.isValid(text)) return false;
  const address = ipaddr.IPv6.parse(text);
  return address.zoneId === undefined && address.match(GLOBAL_IPV6) && address.range() === "unicast";
}

/** One private address among a name's public ones is enough to refuse it. */
export const areAllPublic = (addresses: readonly string[]) => addresses.length > 0 && addresses.every(isPublicAddress);

/** Without the brackets of an IPv6 address. */
export const hostOf = ({ hostname }: URL) => hostname.replace(/^\[|\]$/g, "");

function isPlainlyPrivate(url: URL): boolean {
  const host = hostOf(url);
  return ipaddr.isValid(host) ? !isPublicAddress(host) : PRIVATE_NAME.test(host);
}

/** Gives it in its normal form. No refusal repeats it, since it may hold a token. */
export function readUrl(sent: string, allowsPrivate: boolean): string {
  const url = URL.canParse(sent) ? new URL(sent) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:")
    throw invalidField("url", "Enter a URL that starts with https:// or http://.");
  if (url.href.length > LONGEST_URL) throw invalidField("url", `A URL may have ${LONGEST_URL} characters at most.`);
  if (url.username || url.password)
    throw invalidField("url", "Leave the user name and password out. The receiver can verify the signature instead.");
  if (!allowsPrivate && isPlainlyPrivate(url))
    throw invalidField("url", `This address is not public. ${HOW_TO_ALLOW_PRIVATE}`);
  return url.href;
}

/** Chat tools put their token in the path or the query, so those are left out. */
export function withoutCredentials(href: string): string {
  const { origin } = new URL(href);
  return href === `${origin}/` ? href : `${origin}/…`;
}
