import { reach } from "../../base/collections";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { taintedBy } from "../../engine/resolve";
import { opensWith, sessionWith, type SessionNeeds } from "./ways";

/** The sessions in which some access holds, and why it holds in no implicit one. */
export interface SessionTerms {
  /** Any one of these sets of active roles will do. */
  choices: string[][];
  /** Whether more roles grant it than were tried. */
  hasMore: boolean;
  /** The session constraints that keep it out of an implicit session. Empty where the settings require a session. */
  constraints: string[];
}

const MOST_ROLES_TRIED = 5;

function constraintsBehind({ holding: { implicit }, listers, keys }: SessionNeeds): string[] {
  const lacking = [listers, ...keys].filter((roles) => !opensWith(roles, implicit.roles)).flat();
  const causes = implicit.breaches.filter((breach) => {
    const tainted = taintedBy([breach]);
    const dropped = implicit.roots.filter((root) => tainted.has(root));
    return opensWith(lacking, reach(dropped, juniorsOf));
  });
  return causes.map(({ node }) => node.constraint.name);
}

/** The given session is known to do. */
export function sessionTermsOf(engine: Engine, needs: SessionNeeds, known: string[]): SessionTerms {
  const { holding, listers, keys } = needs;
  function sessionAround({ name }: RoleNode): string[] | undefined {
    const { roles, breaches } = engine.holdings.activate(holding, [name]);
    const unmet = keys.filter((some) => !opensWith(some, roles));
    return breaches.length === 0 ? sessionWith(engine, holding, unmet, [name]) : undefined;
  }
  const granting = [...reach(listers, ({ seniors }) => seniors.filter((senior) => holding.held.roles.has(senior)))];
  const found = granting.slice(0, MOST_ROLES_TRIED).map(sessionAround);
  const sessions = [...found.filter((session) => session !== undefined), known];
  const choices: string[][] = [];
  // The smallest come first, since a session that only adds roles to another tells nothing.
  for (const session of sessions.sort((left, right) => left.length - right.length))
    if (!choices.some((choice) => choice.every((role) => session.includes(role)))) choices.push(session);
  return {
    choices,
    hasMore: granting.length > MOST_ROLES_TRIED,
    constraints: engine.graph.sessionsRequired ? [] : constraintsBehind(needs),
  };
}
