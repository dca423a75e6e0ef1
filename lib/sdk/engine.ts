import { finish } from "../base/work";
import { Engine as CompiledEngine } from "../engine/engine";
import { readCircumstances } from "../engine/read-circumstances";
import {
  explainMalformed,
  isAccessRequest,
  refusal,
  type AccessRequest,
  type Circumstances,
  type Decision,
} from "../engine/request";
import type { Trace } from "../engine/trace";
import type { Plan } from "../filter/plan";
import { planFilterInSteps } from "../filter/planning/plan-filter";
import { faultsOfFilterRequest } from "../filter/request";
import { parsePolicy, policyFromData } from "../policy/document/read";
import type { AccessRequestOf, FilterRequestOf, ExactFilterRequest, ExactRequest, PolicyTypes } from "./policy-types";

export { isFilterError, type FilterError } from "../filter/filter-error";
export type { Reason } from "../policy/model";
export { isPolicyError, type PolicyError, type Problem } from "../policy/problems";
export type { AccessRequest, AccessRequestOf, Decision, FilterRequestOf, Plan, PolicyTypes, Trace };

export interface DecideOptions {
  /** An RFC 3339 instant, a Date, or milliseconds since 1970. The default is now. */
  at?: string | Date | number;
  /** Stands for a session with these roles. */
  activeRoles?: readonly string[];
}

/** A malformed request is never thrown for: it is denied, with the error in the decision's context. */
export interface Engine<Policy extends PolicyTypes = PolicyTypes> {
  allows<Given extends ExactRequest<Policy, Given>>(request: Given, options?: DecideOptions): boolean;
  decide<Given extends ExactRequest<Policy, Given>>(request: Given, options?: DecideOptions): Decision;
  explain<Given extends ExactRequest<Policy, Given>>(
    request: Given,
    options?: DecideOptions,
  ): Decision & { trace?: Trace };
  /** Which objects of a type the request would be allowed on. Throws a FilterError where no exact plan can be made. */
  filter<Given extends ExactFilterRequest<Policy, Given>>(
    request: Given,
    options?: DecideOptions,
  ): Plan & Pick<Decision, "context">;
}

const NO_OPTIONS: Circumstances = {};

function circumstancesOf(request: unknown, options?: DecideOptions): Circumstances | string {
  if (!isAccessRequest(request)) return explainMalformed(request);
  return options ? readCircumstances(options) : NO_OPTIONS;
}

/** Takes a policy document as data, or as YAML or JSON text. Throws a PolicyError that lists every problem. */
export function compile<Policy extends PolicyTypes = PolicyTypes>(document: unknown): Engine<Policy> {
  const policy = typeof document === "string" ? parsePolicy(document) : policyFromData(document);
  const engine = new CompiledEngine(policy, () => Date.now());
  return {
    allows(request, options) {
      const circumstances = circumstancesOf(request, options);
      return typeof circumstances !== "string" && engine.allows(request, circumstances);
    },
    decide(request, options) {
      const circumstances = circumstancesOf(request, options);
      return typeof circumstances === "string" ? refusal(circumstances) : engine.decide(request, circumstances);
    },
    explain(request, options) {
      const circumstances = circumstancesOf(request, options);
      return typeof circumstances === "string" ? refusal(circumstances) : engine.explain(request, circumstances);
    },
    filter(request, options) {
      const circumstances = faultsOfFilterRequest(request) ?? (options ? readCircumstances(options) : NO_OPTIONS);
      if (typeof circumstances === "string") return { kind: "none", context: refusal(circumstances).context };
      return finish(planFilterInSteps(engine, request, circumstances)).plan;
    },
  };
}
