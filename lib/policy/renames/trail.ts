import { addressAfter, idOfAddress, inverseOf, type Address, type Rename } from "./rename";

/** One revision, as far as it can move, delete or bring back the things that are being followed. */
export interface Turn {
  revision: number;
  undoes?: number;
  renames: readonly Rename[];
  /** The ids of addresses. */
  deleted: Set<string>;
  written: Set<string>;
}

/** Undefined if the revision deleted it. */
function addressAfterTurn(address: Address, { renames, deleted, written }: Turn): Address | undefined {
  let current = address;
  for (const rename of renames) {
    // A rename needs its new name to be free, so whatever had that name was deleted first.
    if (addressAfter(current, inverseOf(rename)) !== current) return undefined;
    current = addressAfter(current, rename);
  }
  return deleted.has(idOfAddress(address)) && !written.has(idOfAddress(current)) ? undefined : current;
}

/** Where the thing that had an address at a revision is after the turns, oldest first. Undefined if it is gone. */
export function followAddress(address: Address, since: number, turns: readonly Turn[]): Address | undefined {
  let current = address;
  let deletedIn: number | undefined;
  for (const turn of turns) {
    if (turn.revision <= since) continue;
    if (deletedIn === undefined) {
      const next = addressAfterTurn(current, turn);
      if (next) current = next;
      else deletedIn = turn.revision;
    } else if (turn.undoes === deletedIn) {
      // Undoing a deletion brings back the very thing that was deleted.
      deletedIn = undefined;
    }
  }
  return deletedIn === undefined ? current : undefined;
}
