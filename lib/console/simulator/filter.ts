import { attributesOf, objectsOfType } from "../../analysis/access/catalog";
import { changesFor } from "../../analysis/simulation/supposition";
import { nfc } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import type { AccessRequest } from "../../engine/request";
import { isFilterError } from "../../filter/filter-error";
import { ID, type Plan } from "../../filter/plan";
import { planFilterInSteps } from "../../filter/planning/plan-filter";
import { toSql, type SqlCondition } from "../../filter/sql/to-sql";
import { conditionInWords, type AlternativeInWords } from "../../filter/words";
import { inSlices, type Watch } from "../../jobs/slices";
import type { Reason } from "../../policy/model";
import { callerMaySet } from "../../rules/attributes";
import type { Model } from "../model";
import { suppositionOf, type SimulatorQuery } from "./query";
import { setUpSimulation } from "./simulate";

/** The request as a query filter. Where planning or translating fails, it has `problem` in place of the rest. */
export interface FilterView {
  planned?: {
    kind: Plan["kind"];
    reason?: Reason;
    alternatives: AlternativeInWords[];
    /** "moment" where it changes with every millisecond. */
    validUntil?: string | "moment";
    hasStoredObjects: boolean;
  };
  sql?: SqlCondition;
  problem?: string;
}

/** For a table whose columns are named after the attributes. */
export function columnsNamedAlike(engine: Engine): Record<string, string> {
  const sendable = attributesOf(engine, "object").filter(callerMaySet);
  return Object.fromEntries([ID, ...sendable.map(({ name }) => name)].map((name) => [name, name]));
}

/** The simulator's own engines know one object, and a filter needs all that are stored of its type. */
async function supposedEngine(model: Model, query: SimulatorQuery, request: AccessRequest): Promise<Engine> {
  const { subject, resource } = request;
  const resources = [resource, ...objectsOfType(model.engine, nfc(resource.type))];
  const real = await inSlices(model.engine.focusInSteps(resources.map((one) => ({ subject, resource: one }))));
  const changes = changesFor(real, query.user, resource, suppositionOf(query, real.graph.vocabulary));
  return inSlices(real.forkInSteps(changes));
}

export async function filterOf(model: Model, query: SimulatorQuery, watch: Watch): Promise<FilterView> {
  const simulation = await setUpSimulation(model, query);
  const { request, circumstances } = simulation.scenario;
  const engine = simulation.engine === simulation.real ? model.engine : await supposedEngine(model, query, request);
  const columns = columnsNamedAlike(engine);
  const hasStoredObjects = objectsOfType(engine, nfc(request.resource.type)).length > 0;
  const view: FilterView = {};
  try {
    const { plan, reason } = await inSlices(planFilterInSteps(engine, request, circumstances), watch);
    const isFleeting = plan.validUntil !== undefined && Date.parse(plan.validUntil) === circumstances.at + 1;
    view.planned = {
      kind: plan.kind,
      reason,
      alternatives: plan.condition ? conditionInWords(plan.condition) : [],
      validUntil: isFleeting ? "moment" : plan.validUntil,
      hasStoredObjects,
    };
    view.sql = toSql(plan, { columns });
  } catch (error) {
    if (!isFilterError(error)) throw error;
    view.problem = error.message;
  }
  return view;
}
