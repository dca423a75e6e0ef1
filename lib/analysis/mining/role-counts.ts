import { getOrCreate } from "../../base/collections";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import type { PermissionNode } from "../../engine/nodes";
import type { Holding } from "../../engine/standing";
import { gatesOf, permissionsOfAll } from "../access/ways";

export interface PolicyCounts {
  staticRoles: number;
  dynamicRoles: number;
  /** The distinct sets of static roles that enabled users hold. */
  staticCombinations: number;
  /** One for each such set with each dynamic role that one of its users can use, and one for its unguarded permissions. */
  flatRoles: number;
}

/**
 * A policy's roles, beside those of a flat table in which a request activates the one role that matches it.
 * Dynamic roles count one at a time: where several can hold at once, a flat table would need more still.
 */
export function* countRolesInSteps(engine: Engine, at: number): Work<PolicyCounts> {
  const { graph, directory, holdings } = engine;
  /** For each combination, the dynamic roles that go with it. Undefined stands for none. */
  const situations = new Map<string, Set<string | undefined>>();
  const summaries = new Map<Holding, ReturnType<typeof summarize>>();

  function summarize({ held }: Holding) {
    const permissions: PermissionNode[] = [...permissionsOfAll(engine, held.roles)];
    const guarded = permissions.filter(({ guarded }) => guarded.dynamic);
    const combination = Array.from(held.roles, ({ id }) => id)
      .sort()
      .join();
    const found = permissions.length > 0 ? getOrCreate(situations, combination, () => new Set()) : undefined;
    if (guarded.length < permissions.length) found?.add(undefined);
    return { guarded, found };
  }

  let done = 0;
  for (const entry of directory.users.values()) {
    yield done++ / directory.users.size;
    if (entry.user.disabled) continue;
    const holding = holdings.of(entry, at);
    const { guarded, found } = getOrCreate(summaries, holding, () => summarize(holding));
    for (const permission of guarded) {
      for (const { condition } of gatesOf(engine, entry, holding, permission, "dynamic", at))
        found?.add(condition!.node.name);
    }
  }
  return {
    staticRoles: graph.roles.static.size,
    dynamicRoles: graph.roles.dynamic.size,
    staticCombinations: situations.size,
    flatRoles: [...situations.values()].reduce((sum, found) => sum + found.size, 0),
  };
}

/** The paper's counts for n yes/no attributes, of which x are static. */
export const flatRoleCount = (n: number) => 2 ** n - 1;
export const splitRoleCount = (n: number, x: number) => 2 ** x + 2 ** (n - x) - 2;
