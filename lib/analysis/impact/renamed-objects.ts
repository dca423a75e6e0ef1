import { getOrCreate } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import type { Rename } from "../../policy/renames/rename";
import { namesRead } from "../../rules/expression";
import type { Condition } from "../access/conditions";

/** Stored objects whose rename may change decisions. Each is compared with itself under its new id. */
export class RenamedObjects {
  /** By type, the first id of each by its last. */
  private readonly byType = new Map<string, Map<string, string>>();

  constructor(renames: readonly Rename[]) {
    for (const rename of renames) {
      if (rename.kind !== "object") continue;
      const firstIds = getOrCreate(this.byType, rename.type, () => new Map<string, string>());
      const first = firstIds.get(rename.from) ?? rename.from;
      firstIds.delete(rename.from);
      firstIds.set(rename.to, first);
    }
  }

  /** Undefined for an id that was only given up. */
  earlierIdOf(type: string, id: string): string | undefined {
    const firstIds = this.byType.get(type);
    if (!firstIds) return id;
    return firstIds.get(id) ?? ([...firstIds.values()].includes(id) ? undefined : id);
  }

  /** Says so, where a condition that is the same on both sides reads an id that is not. */
  noteFor(type: string, condition: Condition | undefined): string | undefined {
    const firstIds = this.byType.get(type);
    if (!firstIds || !condition?.rest || !namesRead(condition.rest).includes("object.id")) return undefined;
    const moves = [...firstIds].map(([last, first]) => `${quote(first)} becomes ${quote(last)}`);
    return `The rule reads the object's id, and ${joinFew(moves)}.`;
  }
}
