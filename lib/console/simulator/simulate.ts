import { listed } from "../../analysis/access/catalog";
import type { Scenario } from "../../analysis/fixes/moves";
import { permissionRegions, regionOf } from "../../analysis/simulation/permission-sets";
import { defaultSubjectType } from "../../analysis/simulation/policy-tests";
import { changesFor, supposesAnything } from "../../analysis/simulation/supposition";
import { verdictOf, type Verdict } from "../../analysis/simulation/verdict";
import { own } from "../../base/json";
import { joinFew, quote } from "../../base/text/phrases";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import type { AccessRequest } from "../../engine/request";
import type { Step, Trace } from "../../engine/trace";
import type { GrantOrigins } from "../../governance/requests/origins";
import { explainGrants } from "../../operations/requests/explain-grants";
import { getSession } from "../../operations/sessions/get-session";
import { findObject, NARROWING_LAYERS, type Permission } from "../../policy/model";
import { isPolicyError } from "../../policy/problems";
import { SCOPES, type Attribute, type AttributeValue } from "../../rules/attributes";
import { namesRead } from "../../rules/expression";
import { parseInstant } from "../../rules/instant";
import { findZone } from "../../rules/zone";
import { unlessMissing, type Model } from "../model";
import { requestOfQuery, roleParam, suppositionOf, type SimulatorQuery } from "./query";

export interface AttributeField {
  attribute: Attribute;
  /** Whether a rule of a role that lists this permission reads it. */
  isRead: boolean;
  stored?: AttributeValue;
}

export interface Simulation {
  query: SimulatorQuery;
  zone: string;
  /** Whether the policy is a past one, so that a request with no time of its own is not made now. */
  isPast: boolean;
  /** What in the URL could not be used. */
  warnings: string[];
  sessionsRequired: boolean;
  sessionLabel?: string;
  /** The roles that an implicit session would start from. */
  ownRoles: string[];
  fields: AttributeField[];
  request: AccessRequest;
  trace: Trace;
  verdict: Verdict;
  /** Where something is supposed, the trace and verdict are the supposed ones, and this is what really happens. */
  real?: { trace: Trace; verdict: Verdict; partsAt?: Step };
  /** The roles that the user really has by name or by rule, which can be supposed away. */
  removable: string[];
  /** Absent when the request fails before the layers. */
  regions?: { requested: number; sizes: number[]; first: Permission[][] };
}

export const REGION_PAGE = 60;

/** The request, and engines of its own for it: one as things are, and one as they are supposed. */
export async function setUpSimulation(model: Model, query: SimulatorQuery) {
  const named =
    query.session === "live"
      ? await unlessMissing(getSession(model.context, { id: query.sessionId ?? "" }))
      : undefined;
  const session = named?.live ? named : undefined;
  const {
    graph: { vocabulary },
    policy,
  } = model.engine;
  const at = query.at === undefined ? undefined : parseInstant(query.at);
  const isZone = query.zone !== undefined && findZone(query.zone) !== undefined;
  const warnings = [
    query.at !== undefined &&
      at === undefined &&
      `${quote(query.at)} is not an RFC 3339 instant, so the present one is used.`,
    query.zone !== undefined && !isZone && `There is no time zone ${quote(query.zone)}, so the policy's is used.`,
  ].filter((warning) => warning !== false);
  const request = requestOfQuery(query, vocabulary, defaultSubjectType(policy));
  const scenario: Scenario = {
    request,
    circumstances: { at: at ?? model.now, session, activeRoles: query.session === "roles" ? query.roles : undefined },
  };

  const real = model.engine.focusOn(query.user, request.resource);
  const supposition = suppositionOf(query, vocabulary);
  let engine = real;
  try {
    if (supposesAnything(supposition)) engine = real.fork(changesFor(real, query.user, request.resource, supposition));
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    warnings.push(`Your what-if changes are not valid, so they are left out. ${error.message}`);
  }
  return { real, engine, scenario, warnings, zone: isZone ? query.zone! : model.zone };
}

function outcomeOf(engine: Engine, { request, circumstances }: Scenario, origins: GrantOrigins) {
  const trace = origins.explainTrace(engine.explain(request, circumstances).trace);
  return { trace, verdict: verdictOf(trace, engine.graph) };
}

export async function simulate(model: Model, query: SimulatorQuery): Promise<Simulation> {
  const { real, engine, scenario, warnings, zone } = await setUpSimulation(model, query);
  const { request, circumstances } = scenario;
  const { origins } = await explainGrants(model.context, { users: [query.user] });
  const outcome = outcomeOf(engine, scenario, origins);
  const realOutcome = engine === real ? undefined : outcomeOf(real, scenario, origins);
  const passed = engine.layersPassed(request, circumstances);
  const regions = passed && permissionRegions(engine, request, circumstances);
  const [entry, realEntry] = [engine, real].map(({ directory }) => directory.findUser(query.user));
  return {
    query,
    zone,
    warnings,
    isPast: model.view.kind === "past",
    sessionsRequired: engine.graph.sessionsRequired,
    sessionLabel: circumstances.session && (joinFew(circumstances.session.roles) || "no roles"),
    ownRoles: entry ? engine.holdings.of(entry, circumstances.at).held.kept.map(({ name }) => name) : [],
    removable: realEntry ? removableRoles(real, realEntry, circumstances.at) : [],
    fields: fieldsFor(real, query),
    request,
    ...outcome,
    real: realOutcome && {
      ...realOutcome,
      partsAt: outcome.trace.steps.find(({ outcome }, index) => outcome !== realOutcome.trace.steps[index]!.outcome)
        ?.step,
    },
    regions: regions && {
      requested: regionOf(passed),
      sizes: regions.map(({ length }) => length),
      first: regions.map((region) => region.slice(0, REGION_PAGE)),
    },
  };
}

/** The roles that a user has by name or by rule, which can be supposed away. */
export function removableRoles({ holdings }: Engine, entry: UserEntry, at: number): string[] {
  const narrowing = entry.memberships.filter(({ layer }) => layer !== "static");
  const roles = [
    ...holdings.of(entry, at).held.roots.map(({ role }) => role),
    ...narrowing.map(({ layer, role }) => ({ layer, name: role })),
  ];
  return roles.map(roleParam);
}

function fieldsFor(engine: Engine, query: SimulatorQuery): AttributeField[] {
  const permission = engine.graph.findPermission(query.type, query.operation);
  const roles = permission ? NARROWING_LAYERS.flatMap((layer) => candidatesFor(permission, layer)) : [];
  const read = new Set(roles.flatMap(({ rule }) => (rule ? namesRead(rule.expression) : [])));
  const stored = {
    user: engine.policy.user.get(query.user)?.attributes,
    object: findObject(engine.policy, query.type, query.object)?.attributes,
  };
  return SCOPES.toReversed().flatMap((scope) =>
    listed(engine, "attribute")
      .filter((attribute) => attribute.scope === scope)
      .map((attribute) => ({
        attribute,
        isRead: read.has(`${scope}.${attribute.name}`),
        stored: own(own(stored, scope), attribute.name),
      })),
  );
}
