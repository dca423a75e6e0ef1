// A SCIM id is a UUID whose last digits check the others. So the id of a deleted user can be told from one that
// never was an id, with nothing kept of them.
import { fingerprint } from "../base/fingerprint";

const CHECK_DIGITS = 6;

export function scimIdFrom(uuid: string): string {
  const stem = uuid.slice(0, -CHECK_DIGITS);
  return stem + fingerprint(stem).slice(-CHECK_DIGITS);
}

export const wasIssued = (id: string) => id.length > CHECK_DIGITS && scimIdFrom(id) === id;
