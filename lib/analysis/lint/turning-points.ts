import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { spanOf } from "../../engine/periods";

/** This instant, and each later one at which a user's roles, or their eligibility for one, may change. */
export function turningPoints({ directory }: Engine, entry: UserEntry, at: number): number[] {
  if (entry.memberships.length + entry.borrowed.length === 0) return [at];
  const ofLenders = entry.borrowed.flatMap(({ by }) => directory.users.get(by)?.memberships ?? []);
  const later = [...entry.memberships, ...entry.borrowed, ...ofLenders]
    .flatMap(({ periods }) => periods.map(spanOf))
    .flatMap(({ from, until }) => [from, until])
    .filter((edge) => edge > at && edge < Infinity);
  return [at, ...new Set(later)];
}
