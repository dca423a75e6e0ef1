import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { Rename } from "../../policy/renames/rename";
import type { Sides } from "./sides";

/** One person. They are missing on one side if the change creates or deletes them. */
export type Entries = Sides<UserEntry | undefined>;

/** Each id at the end of a chain of renames, with the one at its start. */
function followChains(renames: readonly Rename[]): Map<string, string> {
  const origins = new Map<string, string>();
  const vacated = new Set<string>();
  for (const { kind, from, to } of renames) {
    if (kind !== "user") continue;
    // Whoever has a vacated id without a rename of their own was created meanwhile.
    const origin = origins.get(from) ?? (vacated.has(from) ? undefined : from);
    origins.delete(from);
    vacated.add(from);
    if (origin === undefined) origins.delete(to);
    else origins.set(to, origin);
  }
  return origins;
}

/** Tells who is who across a change, so that a renamed user is compared with themselves. */
export class UserRenames {
  private readonly oldIds: Map<string, string>;
  private readonly vacated: Set<string>;

  constructor(
    private readonly before: Engine,
    private readonly after: Engine,
    renames: readonly Rename[],
  ) {
    const survives = ([to, from]: [string, string]) =>
      to !== from && before.policy.user.has(from) && after.policy.user.has(to);
    this.oldIds = new Map([...followChains(renames)].filter(survives));
    this.vacated = new Set(this.oldIds.values());
  }

  /** An id can pass to someone else with no change to its record, so both ends of a rename are always looked at. */
  including(ids: Iterable<string>): Iterable<string> {
    return this.oldIds.size === 0 ? ids : new Set([...ids, ...this.oldIds.keys(), ...this.vacated]);
  }

  /** Those who are listed under an id. There are two where someone takes the id of a user who is deleted. */
  peopleCalled(id: string): Entries[] {
    const { users } = this.before.directory;
    const earlierOwner = this.vacated.has(id) ? undefined : users.get(id);
    const after = this.after.directory.users.get(id);
    const oldId = this.oldIds.get(id);
    if (oldId === undefined) return [{ before: earlierOwner, after }];
    const renamed = { before: users.get(oldId), after };
    return earlierOwner ? [{ before: earlierOwner, after: undefined }, renamed] : [renamed];
  }
}
