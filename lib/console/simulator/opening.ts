import { listed, listedPermissionsOf, objectsOfType } from "../../analysis/access/catalog";
import { defaultSubjectType, requestOfTest } from "../../analysis/simulation/policy-tests";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { listedPermissions, settingsOf } from "../../policy/model";
import { parseSimulatorQuery, queryOfTest, requestOfQuery, type SimulatorQuery } from "./query";

const MOST_TRIED = 200;

/** How much of the model an allowed request puts on show. */
function richness({ decision, trace }: ReturnType<Engine["explain"]>): number {
  if (!decision) return 0;
  const narrowing = [trace.layers!.dynamic.roles[0], trace.layers!.object.roles[0]];
  return 1 + narrowing.flatMap((role) => [role, role?.rule, role?.schedule]).filter(Boolean).length;
}

export function firstObjectId(engine: Engine, type: string): string {
  return objectsOfType(engine, type)[0]?.id ?? "1";
}

/** A request to open the simulator on: the most telling test that is allowed now, or else something that a user may do. */
export function openingQuery(engine: Engine, given: SimulatorQuery, now: number): SimulatorQuery | undefined {
  const { vocabulary } = engine.graph;
  const fits = (query: { user: string; type: string; operation: string }) =>
    (["user", "type", "operation"] as const).every((key) => !given[key] || given[key] === query[key]);
  const [best] = listed(engine, "test")
    .filter((test) => fits({ ...test, type: test.object.type }))
    .slice(0, MOST_TRIED)
    .map((test) => {
      const { request, circumstances } = requestOfTest(engine.policy, test);
      return { test, score: richness(engine.explain(request, { ...circumstances, at: now })) };
    })
    .sort((left, right) => right.score - left.score);
  if (best && best.score > 0 && !given.object) return { ...queryOfTest(best.test, vocabulary), at: undefined };

  const blank = parseSimulatorQuery(new URLSearchParams());
  const needsSession = settingsOf(engine.policy).sessions === "required";
  const queriesOf = (entry: UserEntry) =>
    [...engine.holdings.of(entry, now).held.roles].flatMap(({ role }) =>
      listedPermissions(engine.policy, role)
        .slice(0, MOST_TRIED)
        .map((permission) => ({
          ...blank,
          ...permission,
          user: entry.user.id,
          ...(needsSession && { session: "roles" as const, roles: [role.name] }),
        })),
    );
  const users = given.user
    ? [given.user]
    : listed(engine, "user")
        .slice(0, MOST_TRIED)
        .map(({ id }) => id);
  const withObject = (query: SimulatorQuery) => ({
    ...query,
    object: given.object || firstObjectId(engine, query.type),
  });
  const candidates = users
    .flatMap((id) => {
      const entry = engine.directory.findUser(id);
      return entry ? queriesOf(entry).filter(fits).slice(0, 10) : [];
    })
    .slice(0, MOST_TRIED)
    .map(withObject);
  const isAllowed = (query: SimulatorQuery) =>
    engine.allows(requestOfQuery(query, vocabulary, defaultSubjectType(engine.policy)), {
      at: now,
      activeRoles: needsSession ? query.roles : undefined,
    });
  const permission = listedPermissionsOf(engine).find((candidate) => fits({ ...candidate, user: given.user }));
  const fallback =
    users[0] !== undefined && permission ? withObject({ ...blank, ...permission, user: users[0] }) : undefined;
  return candidates.find(isAllowed) ?? candidates[0] ?? fallback;
}
