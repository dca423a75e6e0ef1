import { getOrCreate, mustGet, reach } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import type { Period } from "../../policy/model";
import { conflictInWords, type Conflict } from "../conflicts/conflicts";
import type { Finding } from "./finding";

export function* userFindings(engine: Engine, at: number, conflicts: Conflict[]): Iterable<Finding | undefined> {
  const { directory, graph, holdings } = engine;
  for (const conflict of conflicts)
    yield { kind: "conflict", message: conflictInWords(conflict, "has"), place: { constraint: conflict.constraint } };

  const closures = new Map<RoleNode, Set<RoleNode>>();
  const closureOf = (root: RoleNode) => getOrCreate(closures, root, () => reach([root], juniorsOf));
  const hasEnded = (periods: Period[]) => periods.every((period) => spanOf(period).until <= at);
  const isForGood = (periods: Period[]) =>
    periods.some((period) => spanOf(period).from <= at && period.until === undefined);

  /** Another way to the same role, which lasts, and which no constraint could suspend. */
  function otherWay(entry: UserEntry, node: RoleNode): string | undefined {
    const byRule = holdings.rootsByRule(entry);
    if (byRule.has(node)) return node.role.everyone ? "as everyone does" : "by its rule";
    const lasts = (root: RoleNode) =>
      byRule.has(root) ||
      entry.memberships.some(
        ({ layer, role, periods }) => layer === "static" && role === root.name && isForGood(periods),
      );
    const senior = holdings
      .of(entry, at)
      .implicit.kept.find((root) => root !== node && lasts(root) && closureOf(root).has(node));
    return senior &&
      entry.borrowed.length === 0 &&
      entry.memberships.every(({ periods }) => periods.every((period) => spanOf(period).from <= at))
      ? `through ${quote(senior.name)}`
      : undefined;
  }

  for (const entry of directory.users.values()) {
    const user = quote(entry.user.id);
    const place = { user: entry.user.id };
    const kept = entry.user.disabled ? entry.memberships.filter(({ periods }) => !hasEnded(periods)) : [];
    if (kept.length > 0) {
      const roles = joinFew(kept.map(({ role }) => quote(role)).sort());
      yield { kind: "disabled-member", message: `${user} is disabled, and is still assigned to ${roles}.`, place };
    }
    for (const { layer, role, periods } of entry.memberships) {
      const node = mustGet(graph.roles[layer], role);
      const way = hasEnded(periods)
        ? undefined
        : layer === "static"
          ? otherWay(entry, node)
          : node.role.everyone
            ? "as everyone does"
            : undefined;
      if (hasEnded(periods))
        yield {
          kind: "expired-grant",
          message: `The assignment of ${user} to the ${layer} role ${quote(role)} has ended.`,
          place,
        };
      if (way)
        yield {
          kind: "redundant-assignment",
          message: `${user} is assigned to the ${layer} role ${quote(role)}, and also has it ${way}.`,
          place,
        };
    }
    for (const { role, by, periods } of entry.borrowed) {
      if (hasEnded(periods))
        yield {
          kind: "expired-grant",
          message: `The delegation of ${quote(role)} by ${quote(by)} to ${user} has ended.`,
          place: { delegationOf: role },
        };
    }
    yield undefined;
  }
}
