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
import { parsePolicy, policyFromData } from "../policy/document/read";

export type { Reason } from "../policy/model";
export { isPolicyError, type PolicyError, type Problem } from "../policy/problems";
export type { AccessRequest, Decision, Trace };

export interface DecideOptions {
  /** An RFC 3339 instant, a Date, or milliseconds since 1970. The default is now. */
  at?: string | Date | number;
  /** Stands for a session with these roles. */
  activeRoles?: readonly string[];
}

/** No method throws: a malformed request is denied, with the error in the decision's context. */
export interface Engine {
  allows(request: AccessRequest, options?: DecideOptions): boolean;
  decide(request: AccessRequest, options?: DecideOptions): Decision;
  explain(request: AccessRequest, options?: DecideOptions): Decision & { trace?: Trace };
}

const NO_OPTIONS: Circumstances = {};

function circumstancesOf(request: unknown, options?: DecideOptions): Circumstances | string {
  if (!isAccessRequest(request)) return explainMalformed(request);
  return options ? readCircumstances(options) : NO_OPTIONS;
}

/** Takes a policy document as data, or as YAML or JSON text. Throws a PolicyError that lists every problem. */
export function compile(document: unknown): Engine {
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
  };
}
