import type { JsonObject } from "../base/json";
import { quote } from "../base/text/phrases";
import { nfc } from "../base/text/unicode";
import { LIMITS } from "../policy/limits";
import type { Policy } from "../policy/model";
import { findHolders, findNameUses, holdersInWords } from "../policy/renames/name-uses";
import { alreadyTaken } from "./errors";
import { readResource, requireText } from "./read-resource";
import type { Definition } from "./schemas";

export interface NewUser {
  sent: JsonObject;
  userName: string;
  /** In the policy. */
  userId: string;
}

export function readNewUser(resource: Definition, body: unknown, idFrom: string): NewUser {
  const sent = readResource(resource, body);
  const userName = requireText(sent, "userName", LIMITS.nameLength);
  return { sent, userName, userId: nfc(requireText(sent, idFrom, LIMITS.nameLength)) };
}

export const nameTaken = (holder: string) =>
  alreadyTaken(`userName is taken: there is a user ${quote(holder)} already.`);

export const idTaken = (id: string) =>
  alreadyTaken(`Another user has the policy id ${quote(id)}. An administrator can rename or delete that user.`);

/** For an id that an earlier user had. Any stored value counts, even one that no rule reads yet. */
export function refuseIfStillNamed(policy: Policy, id: string): void {
  const { literals } = findNameUses(policy, "user.id");
  const attributes = [...policy.attribute.values()];
  const holders = findHolders(policy, { attributes, literals }, (name) => name === id).get(id);
  if (!holders) return;
  const cause = `The id ${quote(id)} was an earlier user's, and still stands in ${holdersInWords(holders)}.`;
  throw alreadyTaken(`${cause} An administrator must change that first, or the new user would take their place.`);
}
