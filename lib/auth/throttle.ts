import { createHash } from "node:crypto";
import { MINUTE } from "../rules/instant";
import type { Database } from "../store/database";
import { countAttempt, removeAttempts, removeLapsedAttempts, uncountAttempt } from "../store/sign-ins";

export const THROTTLE_MINUTES = 15;

// The tight limit is for one address trying one account, so that a stranger cannot easily lock someone out.
const MOST_ATTEMPTS = { pair: 5, account: 50, address: 100 };

const digest = (text: string) => createHash("sha256").update(text).digest("hex");

function keysOf(email: string, address: string) {
  return { address: `address ${address}`, pair: `${digest(email)} ${address}`, account: digest(email) };
}

/** Counts an attempt before the password is checked, so that a burst of them cannot slip through together. */
export async function mayAttempt(db: Database, email: string, address: string): Promise<boolean> {
  await removeLapsedAttempts(db);
  const resetsAt = new Date(Date.now() + THROTTLE_MINUTES * MINUTE);
  for (const [kind, key] of Object.entries(keysOf(email, address))) {
    const attempts = await countAttempt(db, key, resetsAt);
    if (attempts > MOST_ATTEMPTS[kind as keyof typeof MOST_ATTEMPTS]) return false;
  }
  return true;
}

/** A right password is no attack: its attempt is given back. */
export async function forgiveAttempt(db: Database, email: string, address: string): Promise<void> {
  const { pair, ...shared } = keysOf(email, address);
  await removeAttempts(db, pair);
  await uncountAttempt(db, Object.values(shared));
}

export async function unlockAccount(db: Database, email: string): Promise<void> {
  await removeAttempts(db, { startsWith: digest(email) });
}
