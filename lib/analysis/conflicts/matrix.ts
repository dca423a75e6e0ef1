import { reach } from "../../base/collections";
import type { Engine } from "../../engine/engine";
import { byName, juniorsOf, seniorsOf } from "../../engine/nodes";
import { breachesIn } from "../../engine/resolve";
import type { BreachTrace } from "../../engine/trace";

export interface ConflictMatrix {
  roles: string[];
  /** The constraints that holding both roles breaks, with what they inherit. The diagonal is a role by itself. */
  cells: Pick<BreachTrace, "constraint" | "form">[][][];
  /** How many roles a constraint reaches, of which these are the first. */
  total: number;
}

const MOST_ROLES = 30;

export function conflictMatrix({ graph }: Engine, isWanted: (constraint: string) => boolean): ConflictMatrix {
  const named = [...graph.roles.static.values()].filter(({ constraints }) =>
    constraints.some(({ constraint }) => isWanted(constraint.name)),
  );
  const reached = [...reach(named, seniorsOf)];
  const nodes = reached.slice(0, MOST_ROLES).sort(byName);
  const constrained = nodes.map((node) =>
    [...reach([node], juniorsOf)].filter(({ constraints }) => constraints.length > 0),
  );
  const cells = constrained.map((one) =>
    constrained.map((other) =>
      (["assignment", "session", undefined] as const)
        .flatMap((scope) => breachesIn(new Set([...one, ...other]), scope))
        .map(({ node: { constraint } }) => ({
          constraint: constraint.name,
          form: constraint.scope ?? ("under" as const),
        })),
    ),
  );
  return { roles: nodes.map(({ name }) => name), cells, total: reached.length };
}
