import { joinKey } from "../model";
import { addressOf, idOfAddress, type Rename } from "../renames/rename";
import { cancelledPairs, type LoggedRevision } from "./later-changes";
import { hasIdentity } from "./steps";

/** What became of names over some revisions, for comparing the policy before them with the one after. */
export interface NamesBetween {
  /** Only of things that were there at the start, or took no earlier thing's name. */
  renames: Rename[];
  /** The ids of users who were deleted, and not brought back by an undo. */
  deletedUsers: Set<string>;
}

export function traceNames(revisions: LoggedRevision[]): NamesBetween {
  const cancelled = cancelledPairs(revisions);
  const isInside = new Set(revisions.map(({ revision }) => revision));
  const renames: Rename[] = [];
  const deletedUsers = new Set<string>();
  /** Whatever has such a name now is not what had it at the start. */
  const freed = new Set<string>();
  for (const { revision, renames: made, touched } of revisions) {
    const moved = new Set(made.map((rename) => idOfAddress(addressOf(rename))));
    for (const rename of made) {
      if (freed.has(idOfAddress(addressOf(rename)))) freed.add(idOfAddress(addressOf(rename, rename.to)));
      else renames.push(rename);
    }
    if (isInside.has(cancelled.get(revision) ?? -1)) continue;
    for (const { isGone, ...address } of touched) {
      if (!isGone || !hasIdentity(address.kind) || moved.has(idOfAddress(address))) continue;
      freed.add(idOfAddress(address));
      if (address.kind === "user") deletedUsers.add(joinKey(...address.key));
    }
  }
  return { renames, deletedUsers };
}
