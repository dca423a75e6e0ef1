import type { IncomingMessage } from "node:http";
import type { KeyScope } from "../../auth/rights";
import { Field } from "../../policy/document/field";
import type { Schema } from "../../policy/document/schemas";
import { LIMITS } from "../../policy/limits";
import { Faults } from "../../policy/problems";
import type { Actor } from "../../store/log";
import type { Store } from "../../store/store";
import { parseJsonBody, readBody } from "../http";
import type { Service } from "../service";
import type { Parameter } from "./parameters";

export interface Call {
  service: Service;
  store: Store;
  actor: Actor;
  request: IncomingMessage;
  /** The path's variable segments, decoded and in NFC. */
  params: string[];
  /** Holds only the route's own parameters, each once and well formed. */
  query: URLSearchParams;
}

export interface Reply {
  /** The default is the latest one. */
  revision?: number;
  headers?: Record<string, string>;
  body?: object;
  /** In place of a JSON body. */
  content?: { mediaType: string; text: string | Iterable<string | Uint8Array> };
}

/** The router, the OpenAPI description and the reference page are all made from these. */
export interface Route {
  method: "GET" | "PUT" | "POST" | "DELETE";
  /** Below /api/v1, with {name} for a variable segment. */
  path: string;
  group: string;
  summary: string;
  /** The default is "read" for GET, and "administer" for the rest. */
  scope?: KeyScope;
  parameters?: Parameter[];
  takes?: Schema;
  gives: Schema;
  status?: 201;
  handle(call: Call): Promise<Reply>;
}

export const scopeOf = ({ scope, method }: Route): KeyScope => scope ?? (method === "GET" ? "read" : "administer");

/** Reads JSON with the policy document's own readers. An empty body is an empty object. */
export function readJson<Result>(bytes: Buffer, read: (body: Field) => Result): Result {
  const faults = new Faults();
  const result = read(new Field(bytes.length === 0 ? {} : parseJsonBody(bytes), faults));
  faults.throwIfAny();
  return result;
}

export async function readJsonBody<Result>(request: IncomingMessage, read: (body: Field) => Result): Promise<Result> {
  return readJson(await readBody(request, LIMITS.requestBytes), read);
}
