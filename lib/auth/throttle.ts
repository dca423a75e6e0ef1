import ipaddr from "ipaddr.js";
import { MINUTE } from "../rules/instant";
import type { Database } from "../store/database";
import {
  countAttempt,
  countThrottleRows,
  readAttempts,
  removeAttempts,
  removeLapsedAttempts,
  uncountAttempt,
} from "../store/sign-ins";
import { digestOf } from "./digest";

export const THROTTLE_MINUTES = 15;
export const MOST_THROTTLE_ROWS = 50_000;

// The tight limit is for one address trying one account, so that a stranger cannot easily lock someone out.
const MOST_ATTEMPTS = { address: 100, pair: 5, account: 50 };
const COUNTED = ["address", "pair", "account"] as const;

/** One IPv6 subscriber has a whole /64 to pick addresses from. */
function networkOf(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toRFC5952String()}/64`;
}

function keysOf(email: string, address: string) {
  const network = networkOf(address);
  return { address: `address ${network}`, pair: `${digestOf(email)} ${network}`, account: digestOf(email) };
}

/** It only reads, so that attempts which are throttled already add no rows. */
export async function isThrottled(db: Database, email: string, address: string): Promise<boolean> {
  const keys = keysOf(email, address);
  const attempts = await readAttempts(db, Object.values(keys));
  return COUNTED.some((kind) => (attempts.get(keys[kind]) ?? 0) >= MOST_ATTEMPTS[kind]);
}

/** Counts an attempt before the password is checked, so that a burst of them cannot slip through together. */
export async function admitAttempt(
  db: Database,
  email: string,
  address: string,
): Promise<"admitted" | "throttled" | "busy"> {
  await removeLapsedAttempts(db);
  // An attempt that cannot be counted is not tried.
  if ((await countThrottleRows(db)) >= MOST_THROTTLE_ROWS) return "busy";
  const keys = keysOf(email, address);
  const resetsAt = new Date(Date.now() + THROTTLE_MINUTES * MINUTE);
  for (const kind of COUNTED) {
    const attempts = await countAttempt(db, keys[kind], resetsAt);
    if (attempts > MOST_ATTEMPTS[kind]) return "throttled";
  }
  return "admitted";
}

/** A right password is no attack: its attempt is given back. */
export async function forgiveAttempt(db: Database, email: string, address: string): Promise<void> {
  const { pair, ...shared } = keysOf(email, address);
  await removeAttempts(db, pair);
  await uncountAttempt(db, Object.values(shared));
}

export async function unlockAccount(db: Database, email: string): Promise<void> {
  await removeAttempts(db, { startsWith: digestOf(email) });
}
