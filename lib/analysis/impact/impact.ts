import { addTo, getOrCreate } from "../../base/collections";
import { own, sameData } from "../../base/json";
import { compareText } from "../../base/text/unicode";
import { forEachInSteps, sortInSteps, type Work } from "../../base/work";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { RoleNode } from "../../engine/nodes";
import type { Holding } from "../../engine/standing";
import type { Change } from "../../policy/changes";
import { settingsOf, type Permission } from "../../policy/model";
import { namesRead, partsOf } from "../../rules/expression";
import { comparedWith } from "../../rules/rewrite";
import { essentialWays, permissionsOfAll, signatureOf, waysInWords, waysTo, type Way } from "../access/ways";
import { findScopeInSteps, narrowingRules, permissionKey, type ImpactScope } from "./scope";

export const EFFECTS = ["gained", "lost", "changed"] as const;
export type Effect = (typeof EFFECTS)[number];

/** Before and after are the conditions in words, where there is access. */
export type AccessChange = Permission & { effect: Effect; before?: string; after?: string };
export type ImpactRow = AccessChange & { user: string };

/** Users who are affected alike share their list, since one edit may reach millions of pairs. */
export interface Impact {
  users: { id: string; changes: readonly AccessChange[] }[];
  totals: Record<Effect, { users: number; permissions: number }>;
}

export function* rowsOf({ users }: Pick<Impact, "users">, effect?: Effect): Iterable<ImpactRow> {
  for (const { id, changes } of users)
    for (const change of changes) if (!effect || change.effect === effect) yield { user: id, ...change };
}

/** Compares what each user could be allowed in some session, at one instant, or at one for each side. The changes lead from before to after. */
export function* findImpactInSteps(
  before: Engine,
  after: Engine,
  changes: readonly Change[],
  at: number,
  beforeAt = at,
): Work<Impact> {
  return yield* findImpactWithinInSteps(
    yield* findScopeInSteps(before, after, changes, at, beforeAt),
    before,
    after,
    at,
    beforeAt,
  );
}

export function* findImpactWithinInSteps(
  scope: ImpactScope,
  before: Engine,
  after: Engine,
  at: number,
  beforeAt: number,
): Work<Impact> {
  const comparer = new Comparer([before, after], scope, [beforeAt, at]);
  const zero = () => ({ users: 0, permissions: 0 });
  const totals = { gained: zero(), lost: zero(), changed: zero() };
  const users: Impact["users"] = [];
  const sharers = new Map<readonly AccessChange[], number>();
  const most = scope.users?.size ?? before.policy.user.size + scope.touchedUsers.size;
  let compared = 0;
  for (const id of scope.users ?? everyone(before, scope)) {
    const found = comparer.changesFor(id);
    if (found.length > 0) {
      users.push({ id, changes: found });
      sharers.set(found, (sharers.get(found) ?? 0) + 1);
    }
    yield compared++ / most;
  }
  yield* forEachInSteps(
    sharers,
    ([found, sharing]) => {
      for (const effect of EFFECTS) {
        const permissions = found.filter((change) => change.effect === effect).length;
        totals[effect].users += permissions > 0 ? sharing : 0;
        totals[effect].permissions += permissions * sharing;
      }
    },
    1,
  );
  return { users: yield* sortInSteps(users, (left, right) => compareText(left.id, right.id), 1), totals };
}

function* everyone({ policy }: Engine, { touchedUsers }: ImpactScope): Iterable<string> {
  yield* policy.user.keys();
  for (const id of touchedUsers) if (!policy.user.has(id)) yield id;
}

/** What is shared by the users who had one holding, and now have one. */
interface Transition {
  /** Whether the roles themselves differ, so that any of their permissions may. */
  differs: boolean;
  inScope: Permission[];
  results: Map<string, readonly AccessChange[]>;
}

const NOTHING: readonly AccessChange[] = [];

class Comparer {
  private readonly transitions = new Map<Holding | undefined, Map<Holding | undefined, Transition>>();
  private readonly distinctResults = new Map<string, readonly AccessChange[]>();
  /** By the name of a static role, the permissions in scope that it lists on either side. */
  private readonly scopedByRole = new Map<string, Permission[]>();
  private readonly attributesRead: string[];
  private readonly dependsOnId: boolean;
  private readonly subjectTypesDiffer: boolean;

  constructor(
    private readonly engines: [Engine, Engine],
    private readonly scope: ImpactScope,
    private readonly instants: [number, number],
  ) {
    for (const permission of scope.permissions.values()) {
      for (const { graph } of engines) {
        for (const { name } of graph.findPermission(permission.type, permission.operation)?.listedBy.static ?? [])
          addTo(this.scopedByRole, name, permission);
      }
    }
    const rules = engines.flatMap(narrowingRules);
    this.attributesRead = [...new Set(rules.flatMap(namesRead))]
      .filter((name) => name.startsWith("user."))
      .map((name) => name.slice("user.".length));
    // Comparing the id with an object's attribute asks the same of everyone. Any other use may single someone out.
    this.dependsOnId = rules.some((rule) => {
      const uses = partsOf(rule).filter((part) => part.kind === "builtin" && part.name === "user.id").length;
      const compared = comparedWith(rule, "user.id");
      return uses !== compared.length || compared.some((other) => other.kind !== "attribute" || other.scope === "user");
    });
    this.subjectTypesDiffer = !sameData(
      ...(engines.map(({ policy }) => settingsOf(policy).subjectTypes) as [unknown, unknown]),
    );
  }

  changesFor(id: string): readonly AccessChange[] {
    const entries = this.engines.map(({ directory }) => directory.users.get(id));
    const holdings = entries.map((entry, side) =>
      entry && !entry.user.disabled ? this.engines[side]!.holdings.of(entry, this.instants[side]!) : undefined,
    );
    const transition = getOrCreate(
      getOrCreate(this.transitions, holdings[0], () => new Map()),
      holdings[1],
      () => this.transition(holdings),
    ) as Transition;
    const examinesAll = transition.differs || this.scope.isSweeping || this.scope.touchedUsers.has(id);
    if (!examinesAll && transition.inScope.length === 0) return NOTHING;
    const profile = JSON.stringify([
      examinesAll,
      this.dependsOnId && id,
      entries.map((entry) => entry && this.profileOf(entry)),
    ]);
    return getOrCreate(transition.results, profile, () => {
      const held = () =>
        holdings.flatMap((holding, side) => [...permissionsOfAll(this.engines[side]!, holding?.held.roles ?? [])]);
      const permissions = new Map(
        (examinesAll ? held() : transition.inScope).map((permission) => [permissionKey(permission), permission]),
      );
      const found = [...permissions]
        .sort(([left], [right]) => compareText(left, right))
        .flatMap(([, permission]) => this.compare(entries, permission) ?? []);
      return getOrCreate(this.distinctResults, JSON.stringify(found), () => found);
    });
  }

  /** All about a user, beyond their static roles, that a narrowing layer can ask. */
  private profileOf({ user, memberships }: UserEntry): unknown[] {
    const narrowing = memberships
      .filter(({ layer }) => layer !== "static")
      .map(({ layer, role, periods }) => [layer, role, periods]);
    return [this.attributesRead.map((name) => own(user.attributes, name)), narrowing];
  }

  private transition(holdings: (Holding | undefined)[]): Transition {
    // Sets of roles keep the order in which they were reached, so the same roots and edges give the same text.
    const names = (roles: Iterable<RoleNode>) => Array.from(roles, ({ name }) => name).join("\0");
    const [was, is] = holdings.map(
      (holding) => holding && [holding.held.roles, holding.implicit.roles, holding.barred.keys()].map(names),
    );
    const held = [...(holdings[0]?.held.roles ?? [])];
    return {
      differs: !sameData(was, is) || held.some(({ name }) => this.scope.sessionRoles.has(name)),
      inScope: held.flatMap(({ name }) => this.scopedByRole.get(name) ?? []),
      results: new Map(),
    };
  }

  private compare(entries: (UserEntry | undefined)[], { type, operation }: Permission): AccessChange | undefined {
    const [was, is] = this.engines.map((engine, side) => {
      const [entry, permission] = [entries[side], engine.graph.findPermission(type, operation)];
      return entry && permission ? essentialWays(waysTo(engine, entry, permission, this.instants[side]!)) : [];
    }) as [Way[], Way[]];
    const isSame = signatureOf(was) === signatureOf(is);
    if (was.length + is.length === 0 || (isSame && !this.subjectTypesDiffer && !this.reachesOtherObjects(is, type)))
      return undefined;
    const [before, after] = [was, is].map((ways, side) =>
      ways.length > 0 ? waysInWords(this.engines[side]!, ways) : undefined,
    );
    const remark = before === after ? " (the same in words, but what it reads has changed)" : "";
    return {
      type,
      operation,
      effect: !before ? "gained" : !after ? "lost" : "changed",
      before,
      after: after && after + remark,
    };
  }

  private reachesOtherObjects(ways: Way[], type: string): boolean {
    const changed = [...(this.scope.objectAttributes.get(type) ?? [])];
    return ways.some(
      ({ object }) => object?.rest && changed.some((name) => namesRead(object.rest!).includes(`object.${name}`)),
    );
  }
}
