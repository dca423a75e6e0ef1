import type { PastDecision } from "../operations/decisions/get-decision";
import type { PolicyTest } from "../policy/model";
import type { Vocabulary } from "../rules/attributes";
import { formatInstant } from "../rules/instant";
import type { DecisionFilter } from "../store/decision-records";
import { datesIn } from "./history";
import { givenIn } from "./links";
import { queryOfTest, testOfRequest, type SimulatorQuery } from "./simulator/query";

export function decisionFilterIn(query: URLSearchParams, zone: string): DecisionFilter {
  return {
    ...datesIn(query, zone),
    user: givenIn(query, "user"),
    type: givenIn(query, "type"),
    outcome: givenIn(query, "outcome"),
    search: givenIn(query, "q"),
  };
}

/** Its session has probably ended since, so it is given as the roles that it had. */
export function queryOfDecision(
  { request, circumstances, reason }: PastDecision,
  vocabulary: Vocabulary,
): SimulatorQuery {
  const { session, at } = circumstances;
  const { session: named, ...context } = request.context ?? {};
  const test: Omit<PolicyTest, "name" | "expect"> = {
    ...testOfRequest({ ...request, context }),
    at: formatInstant(at),
    activeRoles: session && [...session.roles],
  };
  const query = {
    ...queryOfTest(test, vocabulary),
    subjectType: reason === "unknown_user" ? request.subject.type : undefined,
  };
  return named !== undefined && !session ? { ...query, session: "live", sessionId: "" } : query;
}
