import { addTo } from "../../base/collections";
import { capitalize } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import { labelOfAddress } from "../labels";
import type { PolicyView } from "../model";
import { existsAt } from "../renames/make-rename";
import { addressOf, idOfAddress, type Address, type Rename } from "../renames/rename";
import { idOfValue } from "./references";
import { hasIdentity } from "./steps";

/** One revision of the log, as far as fitting needs it. */
export interface LoggedRevision {
  revision: number;
  action: string;
  /** The revision that it undid. */
  undoes?: number;
  renames: readonly Rename[];
  /** What it altered or deleted. What it only created shows in the policy itself. */
  touched: (Address & { isGone: boolean })[];
}

/** Something that happened to one thing. */
export interface Touch {
  address: Address;
  revision: number;
  fate: "changed" | "deleted" | "removed" | "renamed";
  /** Whether its revision was a rename, so that this changed only by referring to the name. */
  isBesideRename?: boolean;
  /** Where it was undone, or is itself that undo: the first of the two revisions. */
  cancelledFrom?: number;
}

/** These are the names that rules compare with values. */
const NAMED_BY_VALUES = ["user", "object", "objectType", "operation"];

/** What has happened to a policy after some revision. The states before and after cannot tell "renamed" from "gone". */
export class LaterChanges {
  /** Oldest first. */
  readonly renames: { revision: number; rename: Rename }[] = [];
  private readonly touches = new Map<string, Touch[]>();

  /** Takes the revisions oldest first. */
  static *gatherInSteps(revisions: LoggedRevision[]): Work<LaterChanges> {
    const later = new LaterChanges();
    const cancelled = cancelledPairs(revisions);
    for (const { revision, action, renames, touched } of revisions) {
      const cancelledFrom = cancelled.get(revision);
      // A whole document cannot say that it renames, so what it removes may live on under another name.
      const fateOfGone = action.endsWith(".delete") ? "deleted" : "removed";
      const isBesideRename = action.endsWith(".rename");
      for (const rename of renames) {
        later.renames.push({ revision, rename });
        later.add({ address: addressOf(rename), revision, fate: "renamed", cancelledFrom });
      }
      yield* forEachInSteps(touched, ({ isGone, ...address }) =>
        later.add({ address, revision, fate: isGone ? fateOfGone : "changed", cancelledFrom, isBesideRename }),
      );
    }
    return later;
  }

  private add(touch: Touch): void {
    const { address, fate } = touch;
    addTo(this.touches, idOfAddress(address), touch);
    const isNamed = fate === "renamed" ? NAMED_BY_VALUES.includes(address.kind) : address.kind === "user";
    if (isNamed && fate !== "changed") addTo(this.touches, idOfValue(address.key.at(-1) ?? ""), touch);
  }

  /** After one revision, and before another. */
  touchesOf(id: string, after: number, before = Infinity): Touch[] {
    return this.touches.get(id)?.filter(({ revision }) => revision > after && revision < before) ?? [];
  }
}

/** An undo and what it undid cancel out, unless that undo was itself undone. */
export function cancelledPairs(revisions: Pick<LoggedRevision, "revision" | "undoes">[]): Map<number, number> {
  const cancelled = new Map<number, number>();
  for (const { revision, undoes } of revisions.toReversed()) {
    if (undoes === undefined || cancelled.has(revision) || cancelled.has(undoes)) continue;
    cancelled.set(revision, undoes).set(undoes, undoes);
  }
  return cancelled;
}

/** False for one that has come and gone since a revision, by being undone. */
export const stillCounts = ({ cancelledFrom = -1 }: Touch, since: number) => cancelledFrom <= since;

export function touchInWords({ address, revision, fate, isBesideRename }: Touch, policy: PolicyView): string {
  const how = fate === "changed" && isBesideRename ? " by a rename" : "";
  const hasSuccessor = fate !== "changed" && hasIdentity(address.kind) && existsAt(policy, address);
  const successor = hasSuccessor ? `, and another ${address.kind} has that name now` : "";
  return `${capitalize(labelOfAddress(address))} was ${fate}${how} in revision ${revision}${successor}.`;
}
