import type { IncomingMessage } from "node:http";
import { Field } from "../../policy/document/field";
import { LIMITS } from "../../policy/limits";
import { Faults } from "../../policy/problems";
import type { Actor } from "../../store/log";
import { Refusal } from "../../store/refusal";
import type { Store } from "../../store/store";
import { parseJsonBody, readBody } from "../http";

export interface Call {
  store: Store;
  actor: Actor;
  request: IncomingMessage;
  /** The path's variable segments, decoded and in NFC. */
  params: string[];
  query: URLSearchParams;
}

export interface Reply {
  status?: number;
  /** The default is the latest one. */
  revision?: number;
  headers?: Record<string, string>;
  body: object | { mediaType: string; text: string | Iterable<string> };
}

export interface Route {
  method: "GET" | "PUT" | "POST" | "DELETE";
  /** Below /api/v1, with {name} for a variable segment. */
  path: string;
  handle(call: Call): Promise<Reply>;
}

/** A misspelt dryRun must not turn into a real write, so unknown parameters and values are refused. */
export function readFlags<const Flag extends string>(
  query: URLSearchParams,
  flags: Flag[],
  others: string[] = [],
): Record<Flag, boolean> {
  for (const [name, value] of query) {
    if (others.includes(name)) continue;
    if (!flags.includes(name as Flag)) {
      throw new Refusal(
        "unreadable",
        `Unknown parameter ${JSON.stringify(name)}. This route takes ${[...flags, ...others].join(", ") || "none"}.`,
      );
    }
    if ((value !== "true" && value !== "false") || query.getAll(name).length > 1) {
      throw new Refusal("unreadable", `${name} must be given once, as true or false.`);
    }
  }
  return Object.fromEntries(flags.map((flag) => [flag, query.get(flag) === "true"])) as Record<Flag, boolean>;
}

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
