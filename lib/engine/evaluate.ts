import { reach } from "../base/collections";
import { nfc } from "../base/text/unicode";
import { nfcOfName } from "../policy/limits";
import type { NarrowingLayer, Policy, Reason } from "../policy/model";
import type { Layer } from "../rules/attributes";
import type { Facts } from "../rules/expression";
import type { Directory, UserEntry } from "./directory";
import { NO_VALUES, overlay } from "./facts";
import { NOTHING_BARRED, type Holdings } from "./holdings";
import { seniorsOf, type PermissionNode, type RoleNode } from "./nodes";
import { spanContains } from "./periods";
import { namesSession, type AccessRequest, type Circumstances } from "./request";
import type { Resolution } from "./resolve";
import type { RoleGraph } from "./role-graph";
import { overlap, type RoleIds } from "./role-ids";
import type { Holding } from "./standing";

export interface CompiledPolicy {
  readonly policy: Policy;
  readonly graph: RoleGraph;
  readonly directory: Directory;
  readonly holdings: Holdings;
  readonly clock: () => number;
}

/** All that the narrowing layers ask about. */
interface Asker {
  entry: UserEntry;
  activeIds: RoleIds;
  barred: Holding["barred"];
  permission: PermissionNode;
  facts: Facts;
}

/** A request that has passed steps 1 and 2, with its user's static roles. */
export interface Admitted extends Asker {
  holding: Holding;
  active: Resolution;
}

/** Watches one evaluation. With an observer, every layer and every candidate role is tried. */
export interface Observer {
  foundUser?(entry: UserEntry): void;
  admitted?(request: Admitted): void;
  triedRole?(layer: NarrowingLayer, node: RoleNode, holds: boolean): void;
  triedLayer(layer: Layer, passed: boolean): void;
}

/** The access algorithm. Gives the reason for a denial, or undefined for an allow. */
export function evaluate(
  compiled: CompiledPolicy,
  request: AccessRequest,
  circumstances: Circumstances,
  observer?: Observer,
): Reason | undefined {
  const { graph, directory, holdings } = compiled;
  const { subject, action, resource } = request;

  // Step 1
  const isOurs = subject.type === graph.subjectTypes[0] || graph.subjectTypes.includes(nfcOfName(subject.type));
  const entry = isOurs ? directory.findUser(subject.id) : undefined;
  if (entry === undefined) return "unknown_user";
  observer?.foundUser?.(entry);
  const { lastingRoles } = entry;
  if (!lastingRoles && entry.user.disabled) return "user_disabled";

  // Step 2
  let chosen = circumstances.activeRoles;
  if (namesSession(request)) {
    const { session } = circumstances;
    if (!session || session.id !== request.context!.session || session.user !== entry.user.id) return "no_session";
    chosen ??= session.roles;
  }
  if (chosen === undefined && graph.sessionsRequired) return "no_session";
  const permission = graph.findPermission(resource.type, action.name);
  if (permission === undefined) return "unknown_permission";
  const sendsAttributes = subject.properties || resource.properties || action.properties || request.context;
  const needsFacts = permission.isGuarded || sendsAttributes || observer;
  const lastingGrant = lastingRoles && chosen === undefined ? overlap(lastingRoles, permission.grantedBy) : undefined;
  // That is all there is to a plain decision, and reading the clock would take much of its time.
  if (lastingGrant !== undefined && !needsFacts) return lastingGrant ? undefined : "no_static_role";
  const at = circumstances.at ?? compiled.clock();
  const facts = needsFacts ? gatherFacts(compiled, request, entry, permission, at) : undefined;
  if (needsFacts && !facts) return "bad_attribute";

  // Steps 3a and 3b
  let asker: Asker;
  let isGranted: boolean;
  if (lastingGrant !== undefined && !observer) {
    if (!lastingGrant) return "no_static_role";
    isGranted = true;
    asker = { entry, activeIds: lastingRoles!, barred: NOTHING_BARRED, permission, facts: facts! };
  } else {
    const holding = holdings.of(entry, at);
    const active = chosen === undefined ? holding.implicit : holdings.activate(holding, chosen);
    isGranted = overlap(active.ids, permission.grantedBy);
    if (!facts || (!isGranted && !observer)) return isGranted ? undefined : "no_static_role";
    asker = { entry, activeIds: active.ids, barred: holding.barred, permission, facts };
    observer?.admitted?.({ ...asker, holding, active });
  }
  const { guarded } = permission;
  observer?.triedLayer("static", isGranted);

  // Step 3c
  const conditionsHold = !guarded.dynamic || passesLayer("dynamic", asker, directory, observer);
  if (!conditionsHold && !observer) return "no_dynamic_role";
  observer?.triedLayer("dynamic", conditionsHold);

  // Step 4
  const objectIsCovered = !guarded.object || passesLayer("object", asker, directory, observer);
  observer?.triedLayer("object", objectIsCovered);

  // Steps 5 and 6
  if (!isGranted) return "no_static_role";
  if (!conditionsHold) return "no_dynamic_role";
  return objectIsCovered ? undefined : "no_object_role";
}

function gatherFacts(
  { graph: { vocabulary }, directory }: CompiledPolicy,
  request: AccessRequest,
  entry: UserEntry,
  permission: PermissionNode,
  now: number,
): Facts | undefined {
  const objectId = nfc(request.resource.id);
  const user = overlay(vocabulary.user, directory.userValues(entry), request.subject.properties);
  const object = overlay(
    vocabulary.object,
    directory.objectValues(permission.type, objectId),
    request.resource.properties,
  );
  const action = overlay(vocabulary.action, NO_VALUES, request.action.properties);
  const context = overlay(vocabulary.context, NO_VALUES, request.context);
  if (user === undefined || object === undefined || action === undefined || context === undefined) return undefined;
  return {
    userId: entry.id,
    objectType: permission.type,
    objectId,
    actionName: permission.operation,
    now,
    user,
    object,
    action,
    context,
  };
}

/** The roles of a narrowing layer that list a permission, themselves or through a junior. */
export function candidatesFor(permission: PermissionNode, layer: NarrowingLayer): RoleNode[] {
  return (permission.candidates[layer] ??= [...reach(permission.listedBy[layer], seniorsOf)]);
}

function passesLayer(layer: NarrowingLayer, asker: Asker, directory: Directory, observer?: Observer): boolean {
  const { facts, barred } = asker;
  let passed = false;
  for (const node of candidatesFor(asker.permission, layer)) {
    const holds =
      isEligible(node, asker, directory) &&
      (barred === NOTHING_BARRED || !barred.has(node)) &&
      (node.inSchedule === undefined || node.inSchedule(facts.now)) &&
      (node.rule === undefined || node.rule.evaluate(facts) === true);
    if (holds && !observer) return true;
    observer?.triedRole?.(layer, node, holds);
    passed ||= holds;
  }
  return passed;
}

/** Which layers an admitted request would get through, if it asked for this permission instead. */
export function layersPassedFor(
  permission: PermissionNode,
  asked: Admitted,
  directory: Directory,
): Record<Layer, boolean> {
  const { entry, activeIds, barred } = asked;
  const { userId, objectId, now, user, object, action, context } = asked.facts;
  // Spelled out: this runs for every permission, and a spread takes many times as long.
  const facts = {
    userId,
    objectType: permission.type,
    objectId,
    actionName: permission.operation,
    now,
    user,
    object,
    action,
    context,
  };
  const asker = { entry, activeIds, barred, permission, facts };
  return {
    static: overlap(activeIds, permission.grantedBy),
    dynamic: !permission.guarded.dynamic || passesLayer("dynamic", asker, directory),
    object: !permission.guarded.object || passesLayer("object", asker, directory),
  };
}

export function isEligible(node: RoleNode, { entry, activeIds, facts }: Asker, directory: Directory): boolean {
  if (node.role.everyone || overlap(activeIds, node.pairedIds)) return true;
  return directory.memberSpans(entry, node.key)?.some((span) => spanContains(span, facts.now)) ?? false;
}

/** How far a request gets, with what it was judged on. */
export function inspect(compiled: CompiledPolicy, request: AccessRequest, circumstances: Circumstances) {
  const found = { admitted: undefined as Admitted | undefined, holding: [] as RoleNode[] };
  const reason = evaluate(compiled, request, circumstances, {
    admitted: (admitted) => (found.admitted = admitted),
    triedRole: (_, node, holds) => holds && found.holding.push(node),
    triedLayer() {},
  });
  return { reason, ...found };
}
