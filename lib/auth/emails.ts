import { isStorable, nfcWithin } from "../base/text/unicode";

/** Of an account's address, and of its name. */
export const LONGEST_NAME = 254;

/** The address as accounts store it, or undefined if the text is none. */
export function readEmail(sent: string): string | undefined {
  const email = nfcWithin(sent.trim(), LONGEST_NAME).toLowerCase();
  return email.length <= LONGEST_NAME && /^[^\s@]+@[^\s@]+$/.test(email) && isStorable(email) ? email : undefined;
}

export const domainOf = (email: string) => email.slice(email.indexOf("@") + 1);
