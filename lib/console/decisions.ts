import { toStorable } from "../base/text/unicode";
import type { PolicyTest } from "../policy/model";
import type { Vocabulary } from "../rules/attributes";
import { formatInstant } from "../rules/instant";
import { containing } from "../store/database";
import { scenarioOf } from "../store/decision-records";
import type { DecisionRecord, Prisma } from "../store/generated/client";
import { dateRange } from "./history";
import { queryOfTest, testOfRequest, type SimulatorQuery } from "./simulator/query";

export function decisionFilter(query: URLSearchParams, zone: string): Prisma.DecisionRecordWhereInput {
  const [search, user, type, outcome] = ["q", "user", "type", "outcome"].map(
    (name) => toStorable(query.get(name) ?? "") || undefined,
  );
  const words = search?.split(/\s+/).filter(Boolean).slice(0, 8) ?? [];
  return {
    at: dateRange(query, zone),
    userId: user,
    type,
    reason: outcome === "allowed" ? null : outcome === "denied" ? { not: null } : outcome,
    AND: words.map((word) => ({
      OR: ["userId", "operation", "type", "objectId"].map((field) => ({ [field]: containing(word) })),
    })),
  };
}

/** Its session has probably ended since, so it is given as the roles that it had. */
export function queryOfDecision(record: DecisionRecord, vocabulary: Vocabulary): SimulatorQuery {
  const {
    request,
    circumstances: { session },
  } = scenarioOf(record);
  const { session: named, ...context } = request.context ?? {};
  const test: Omit<PolicyTest, "name" | "expect"> = {
    ...testOfRequest({ ...request, context }),
    at: formatInstant(record.at.getTime()),
    activeRoles: session && [...session.roles],
  };
  const query = {
    ...queryOfTest(test, vocabulary),
    subjectType: record.reason === "unknown_user" ? request.subject.type : undefined,
  };
  return named !== undefined && !session ? { ...query, session: "live", sessionId: "" } : query;
}
