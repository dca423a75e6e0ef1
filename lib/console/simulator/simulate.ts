import { permissionRegions, regionOf } from "../../analysis/permission-sets";
import { defaultSubjectType } from "../../analysis/policy-tests";
import { verdictOf, type Verdict } from "../../analysis/verdict";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import type { AccessRequest, Circumstances } from "../../engine/request";
import type { Trace } from "../../engine/trace";
import { findObject, NARROWING_LAYERS, settingsOf, type Permission } from "../../policy/model";
import { callerMaySet, SCOPES, type Attribute, type AttributeValue } from "../../rules/attributes";
import { namesRead } from "../../rules/expression";
import { parseInstant } from "../../rules/instant";
import { findZone } from "../../rules/zone";
import { own } from "../../text/json";
import { joinFew, quote } from "../../text/phrases";
import { listed } from "../catalog";
import type { Model } from "../model";
import { getRuntime } from "../runtime";
import { requestOfQuery, type SimulatorQuery } from "./query";

export interface AttributeField {
  attribute: Attribute;
  /** Whether a rule of a role that lists this permission reads it. */
  isRead: boolean;
  stored?: AttributeValue;
}

export interface Simulation {
  query: SimulatorQuery;
  zone: string;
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
  /** Absent when the request fails before the layers. */
  regions?: { requested: number; sizes: number[]; first: Permission[][] };
}

export const REGION_PAGE = 60;

export async function prepare({ engine, now }: Model, query: SimulatorQuery) {
  const session = query.session === "live" ? await getRuntime().store.sessions.findLive(query.sessionId) : undefined;
  const at = (query.at === undefined ? undefined : parseInstant(query.at)) ?? now;
  const circumstances: Circumstances & { at: number } = {
    at,
    session,
    activeRoles: query.session === "roles" ? query.roles : undefined,
  };
  return { request: requestOfQuery(query, engine.graph.vocabulary, defaultSubjectType(engine.policy)), circumstances };
}

export async function simulate(model: Model, query: SimulatorQuery): Promise<Simulation> {
  const { engine, policy } = model;
  const { request, circumstances } = await prepare(model, query);
  const { trace } = engine.explain(request, circumstances);
  const passed = engine.layersPassed(request, circumstances);
  const regions = passed && permissionRegions(engine, request, circumstances);
  const entry = engine.directory.findUser(query.user);
  const isZone = query.zone !== undefined && findZone(query.zone) !== undefined;
  return {
    query,
    zone: isZone ? query.zone! : model.zone,
    warnings: [
      query.at !== undefined &&
        parseInstant(query.at) === undefined &&
        `${quote(query.at)} is not an RFC 3339 instant, so the present one is used.`,
      query.zone !== undefined && !isZone && `There is no time zone ${quote(query.zone)}, so the policy's is used.`,
    ].filter((warning) => warning !== false),
    sessionsRequired: settingsOf(policy).sessions === "required",
    sessionLabel: circumstances.session && (joinFew(circumstances.session.roles) || "no roles"),
    ownRoles: entry ? engine.holdings.of(entry, circumstances.at).held.kept.map(({ name }) => name) : [],
    fields: fieldsFor(engine, query),
    request,
    trace,
    verdict: verdictOf(trace),
    regions: regions && {
      requested: regionOf(passed),
      sizes: regions.map(({ length }) => length),
      first: regions.map((region) => region.slice(0, REGION_PAGE)),
    },
  };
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
      .filter((attribute) => attribute.scope === scope && callerMaySet(attribute))
      .map((attribute) => ({
        attribute,
        isRead: read.has(`${scope}.${attribute.name}`),
        stored: own(own(stored, scope), attribute.name),
      })),
  );
}
