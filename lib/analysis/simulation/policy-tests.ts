import type { Engine } from "../../engine/engine";
import type { AccessRequest, Circumstances } from "../../engine/request";
import { settingsOf, type Policy, type PolicyTest, type Reason } from "../../policy/model";

export interface TestResult {
  name: string;
  passed: boolean;
  expected: { decision: "allow" | "deny"; reason?: Reason };
  actual: { decision: "allow" | "deny"; reason?: Reason };
}

/** The subject type to use where a request names only a user. */
export function defaultSubjectType(policy: Policy): string {
  const { subjectTypes } = settingsOf(policy);
  return subjectTypes.includes("user") ? "user" : subjectTypes[0]!;
}

export function requestOfTest(
  policy: Policy,
  test: PolicyTest,
): { request: AccessRequest; circumstances: Circumstances } {
  return {
    request: {
      subject: { type: defaultSubjectType(policy), id: test.user, properties: test.userAttributes },
      action: { name: test.operation, properties: test.actionAttributes },
      resource: { type: test.object.type, id: test.object.id, properties: test.object.attributes },
      context: test.context,
    },
    circumstances: { at: test.at === undefined ? undefined : Date.parse(test.at), activeRoles: test.activeRoles },
  };
}

/** A test that names no instant is run at the one given, or else by the engine's clock. */
export function runPolicyTest(engine: Engine, test: PolicyTest, at?: number): TestResult {
  const { request, circumstances } = requestOfTest(engine.policy, test);
  const { decision, context } = engine.decide(request, { ...circumstances, at: circumstances.at ?? at });
  const actual = { decision: decision ? "allow" : "deny", reason: context?.reason } as const;
  const passed = actual.decision === test.expect && (test.reason === undefined || test.reason === actual.reason);
  return { name: test.name, passed, expected: { decision: test.expect, reason: test.reason }, actual };
}

export function runPolicyTests(engine: Engine, at?: number): TestResult[] {
  return [...engine.policy.test.values()].map((test) => runPolicyTest(engine, test, at));
}

export function outcomeInWords({ decision, reason }: TestResult["actual"]): string {
  return reason ? `${decision} (${reason})` : decision;
}
