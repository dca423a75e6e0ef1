import { isRecord } from "../../base/json";
import type { Decision } from "../../engine/request";
import type { Plan } from "../../filter/plan";
import type { ExactFilterRequest, ExactRequest, PolicyTypes } from "../policy-types";
import { unexpectedAnswer } from "./access-error";
import { Batcher } from "./batcher";
import { Connection, type ConnectionOptions } from "./connection";
import { managing, type Manage } from "./management";
import { requestAsJson } from "./request-json";

export type ClientOptions = ConnectionOptions;

/** A denial is an answer. Where there is no answer, each call rejects with an AccessError, and so never allows. */
export interface Client<Policy extends PolicyTypes = PolicyTypes> {
  allows<Given extends ExactRequest<Policy, Given>>(request: Given): Promise<boolean>;
  /** The answers, in the order of the requests. */
  allowsEach<Given extends ExactRequest<Policy, Given>>(requests: readonly Given[]): Promise<boolean[]>;
  /** With the reason for a denial. */
  decide<Given extends ExactRequest<Policy, Given>>(request: Given): Promise<Decision>;
  /** Which objects of a type the request would be allowed on. Give the plan to toSql or toPrisma. */
  filter<Given extends ExactFilterRequest<Policy, Given>>(request: Given): Promise<Plan>;
  /** Calls a route under /api/v1. */
  manage: Manage;
  /** Later answers come from this revision of the policy or a newer one. The client's own writes see to it themselves. */
  requireRevision(revision: number): void;
}

const isPlan = (answer: unknown): answer is Plan =>
  isRecord(answer) &&
  (answer.kind === "some" ? isRecord(answer.condition) : answer.kind === "all" || answer.kind === "none");

export function createClient<Policy extends PolicyTypes = PolicyTypes>(options: ClientOptions): Client<Policy> {
  const connection = new Connection(options);
  const batcher = new Batcher(connection);
  const allows = async (request: unknown) => (await batcher.ask(requestAsJson(request), false)).decision;
  return {
    allows,
    allowsEach: async (requests) => Promise.all(requests.map(allows)),
    decide: async (request) => batcher.ask(requestAsJson(request), true),
    async filter(request) {
      const { body } = await connection.call({ method: "POST", path: "/api/v1/filters", body: requestAsJson(request) });
      if (!isPlan(body)) throw unexpectedAnswer("a plan");
      return body;
    },
    manage: managing(connection),
    requireRevision(revision) {
      if (!Number.isSafeInteger(revision)) throw new TypeError("A revision must be a whole number.");
      connection.requireRevision(revision);
    },
  };
}
