import { listInSteps, objectsOfType } from "../analysis/access/catalog";
import {
  accessInWords,
  accessOf,
  pathsBehind,
  periodOf,
  permissionsInReach,
  reachesPermission,
  rolesBehind,
  type Access,
} from "../analysis/access/effective";
import { termsOf } from "../analysis/access/terms";
import { signatureOf } from "../analysis/access/ways";
import { defaultSubjectType } from "../analysis/simulation/policy-tests";
import { mustGet } from "../base/collections";
import { forEachInSteps, type Work } from "../base/work";
import type { UserEntry } from "../engine/directory";
import type { Engine } from "../engine/engine";
import type { PermissionNode } from "../engine/nodes";
import type { AccessRequest } from "../engine/request";
import type { NarrowingRoleTrace } from "../engine/trace";
import { displayName } from "../policy/model";
import type { RuleNode } from "../rules/explain";
import type { Model } from "./model";
import type { Listing } from "./paging";
import { parseSimulatorQuery, requestOfQuery } from "./simulator/query";

/** One user and one permission. Its access is worked out only if it is shown, filtered on or exported. */
export interface Pair {
  entry: UserEntry;
  permission: PermissionNode;
  objectId?: string;
}

type Setting = Pick<Model, "engine" | "now">;

export const accessOfPair = ({ engine, now }: Setting, { entry, permission, objectId }: Pair): Access =>
  accessOf(engine, entry, permission, now, objectId);

export function pairsOfUser({ engine, now }: Setting, entry: UserEntry): Pair[] {
  return permissionsInReach(engine, entry, now).map((permission) => ({ entry, permission }));
}

/** Everyone whose static roles list it, through any senior, and even if suspended. */
export function* findPairsOfPermissionInSteps(
  { engine, now }: Setting,
  permission: PermissionNode,
  objectId?: string,
): Work<Pair[]> {
  const reaches = reachesPermission(engine, permission, now);
  const pairs: Pair[] = [];
  yield* forEachInSteps(yield* listInSteps(engine, "user"), ({ id }) => {
    const entry = mustGet(engine.directory.users, id);
    if (reaches(entry)) pairs.push({ entry, permission, objectId });
  });
  return pairs;
}

export function pairListing(setting: Setting): Listing<Pair> {
  const stateOf = (pair: Pair) => accessOfPair(setting, pair).state;
  return {
    text: ({ entry: { user }, permission }) =>
      `${user.id} ${user.name ?? ""} ${permission.operation} ${permission.type}`,
    sorts: {
      user: ({ entry }) => displayName(entry.user),
      permission: ({ permission }) => `${permission.type} ${permission.operation}`,
      state: stateOf,
    },
    filters: {
      state: (pair, state) => (state === "possible" ? stateOf(pair) !== "blocked" : stateOf(pair) === state),
      granted(pair, how) {
        const paths = pathsBehind(setting.engine, pair, setting.now);
        const isDirect = paths.some(({ listsIt }) => listsIt);
        const isInherited = paths.some(({ juniors }) => juniors.length > 0);
        if (how === "only-inherited") return isInherited && !isDirect;
        return how === "inherited" ? isInherited : isDirect;
      },
    },
  };
}

/** Whether each failing layer has a role that could hold, if the request only said more of itself. */
function lacksOnlyValues(engine: Engine, request: AccessRequest, at: number, hasObject: boolean): boolean {
  const { layers } = engine.explain(request, { at }).trace;
  if (!layers?.static.passed) return false;
  const waitsForContext = ({ result, values, children }: RuleNode): boolean =>
    result === "unknown" &&
    (values.some(({ text, value }) => value === null && /^(context|action)\./.test(text)) ||
      children.some(waitsForContext));
  const couldHold = ({ isEligible, barredBy, schedule, rule }: NarrowingRoleTrace) =>
    isEligible && !barredBy && schedule?.holds !== false && rule !== undefined && waitsForContext(rule);
  const failing = [layers.dynamic, ...(hasObject ? [layers.object] : [])].filter(({ passed }) => !passed);
  return failing.length > 0 && failing.every(({ roles }) => roles.some(couldHold));
}

/** The engine's own answer for an implicit session, at the model's instant, in the context that the URL gives. */
export function decideNow(
  { engine, now }: Setting,
  { entry, permission: { type, operation, guarded }, objectId }: Pair,
  query: URLSearchParams,
): { verdict: "allowed" | "denied" | "depends" | "unsaid"; words: string } {
  const asked = {
    ...parseSimulatorQuery(query),
    session: "implicit" as const,
    user: entry.user.id,
    type,
    operation,
    object: objectId ?? "",
  };
  const request = requestOfQuery(asked, engine.graph.vocabulary, defaultSubjectType(engine.policy));
  const reason = engine.decide(request, { at: now }).context?.reason;
  if (reason && lacksOnlyValues(engine, request, now, objectId !== undefined))
    return { verdict: "unsaid", words: reason };
  if (objectId !== undefined || !guarded.object || (reason && reason !== "no_object_role"))
    return reason ? { verdict: "denied", words: reason } : { verdict: "allowed", words: "allowed" };
  const objects = objectsOfType(engine, type);
  const allowed = objects.filter(({ id }) => engine.allows({ ...request, resource: { type, id } }, { at: now })).length;
  return {
    verdict: "depends",
    words: objects.length === 0 ? "depends on the object" : `on ${allowed} of ${objects.length} stored`,
  };
}

export const NEEDS_A_SESSION = "needs a session";

/** Why a denial at this instant is only that of the plain request that was tried. */
export function excuseFor(verdict: ReturnType<typeof decideNow>["verdict"], { ways }: Access): string | undefined {
  if (verdict === "unsaid") return "depends on the request";
  const needsSession = verdict === "denied" && ways.length > 0 && ways.every(({ session }) => session);
  return needsSession ? NEEDS_A_SESSION : undefined;
}

export const ACCESS_COLUMNS = [
  "user",
  "name",
  "type",
  "operation",
  "atMost",
  "conditions",
  "through",
  "now",
  "until",
  "nowNote",
];

export function* accessCells(setting: Setting, pairs: Iterable<Pair>, query: URLSearchParams) {
  const { engine, now } = setting;
  for (const pair of pairs) {
    const access = accessOfPair(setting, pair);
    const {
      entry: { user },
      permission,
    } = pair;
    const { verdict, words } = decideNow(setting, pair, query);
    yield [
      user.id,
      user.name,
      permission.type,
      permission.operation,
      access.state,
      accessInWords(engine, access, now),
      rolesBehind(engine, access, now).join("; "),
      words,
      periodOf(engine, access, now).until,
      excuseFor(verdict, access),
    ];
  }
}

/** The permission that the URL names, as `permission=["chart","read"]`. */
export function permissionIn({ graph }: Engine, text: string | null): PermissionNode | undefined {
  try {
    const [type, operation] = JSON.parse(text ?? "");
    return graph.findPermission(String(type), String(operation));
  } catch {
    return undefined;
  }
}

export const permissionParam = ({ type, operation }: Pick<PermissionNode, "type" | "operation">) =>
  JSON.stringify([type, operation]);

/** Each permission that either user reaches, with the access of both. */
export function compareUsers(setting: Setting, entries: [UserEntry, UserEntry]) {
  const { engine, now } = setting;
  const reached = entries.map((entry) => new Set(permissionsInReach(engine, entry, now)));
  return [...new Set([...reached[0]!, ...reached[1]!])].map((permission) => {
    const sides = entries.map((entry, side) => {
      const access = reached[side]!.has(permission) ? accessOf(engine, entry, permission, now) : undefined;
      return (
        access && {
          state: access.state,
          words: accessInWords(engine, access, now),
          terms: termsOf(engine, access, now),
          until: periodOf(engine, access, now).until,
          signature: signatureOf(access.ways),
        }
      );
    });
    const [left, right] = sides;
    const differs = (left?.signature ?? "") !== (right?.signature ?? "") || left?.until !== right?.until;
    return { permission, sides, differs };
  });
}

export type Comparison = ReturnType<typeof compareUsers>[number];

export const COMPARISON_LISTING: Listing<Comparison> = {
  text: ({ permission }) => `${permission.operation} ${permission.type}`,
  filters: { show: ({ differs }, wanted) => differs === (wanted === "different") },
};
