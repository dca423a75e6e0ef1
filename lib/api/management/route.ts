import type { IncomingMessage } from "node:http";
import { z } from "zod";
import { parseJsonBody } from "../../http/json";
import type { Operation } from "../../operations/kit/operation";
import { LIMITS } from "../../policy/limits";
import { readBody } from "../http";

type Method = "GET" | "PUT" | "POST" | "DELETE";

type VariablesOf<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | VariablesOf<Rest>
  : never;

export interface Call<Variable extends string = string> {
  request: IncomingMessage;
  /** The path's variable segments by name, in their order, decoded and in NFC. */
  params: Record<Variable, string>;
}

export interface Reply {
  /** The default is the latest one. */
  revision?: number;
  etag?: string;
  headers?: Record<string, string>;
  body?: object;
  /** In place of a body, for what may be too long for one string. */
  stream?: { mediaType: string; pieces: Iterable<string | Uint8Array> | AsyncIterable<Uint8Array> };
}

/**
 * Ties a method and a path to an operation. Its input is put together from the path, the query, the body and the
 * preconditions, each field under its own name. The router and the OpenAPI description are both made from these.
 */
export interface Route<Path extends string = string, Input extends z.ZodObject = z.ZodObject, Result = unknown> {
  method: Method;
  /** Below /api/v1, with {name} for a variable segment. */
  path: Path;
  group: string;
  summary: string;
  status?: 201;
  /** The deciding process answers it, so that it never waits for the console. Its work must be small and bounded. */
  isUrgent?: true;
  operation: Operation<Input, Result>;
  /** The fields of the input that the query may give. */
  query?: readonly (keyof z.input<Input> & string)[];
  /** The fields of the input that a JSON body gives. */
  body?: z.ZodObject;
  /** Describes a body that `input` reads for itself. */
  ownBody?: { schema: z.ZodType; mediaTypes?: string[] };
  /** In place of the path's variables under their own names. The query goes on top. */
  input?(call: Call<VariablesOf<Path>>): Partial<z.input<Input>> | Promise<Partial<z.input<Input>>>;
  /** In place of the operation's result as it is. */
  reply?(result: Result): Reply;
  /** Describes the answer, where the operation's output does not say it all. */
  output?: { schema: z.ZodType; mediaTypes?: string[] };
}

/** Checks a route against its operation's types. */
export function route<const Path extends string, Input extends z.ZodObject, Result>(
  definition: Route<Path, Input, Result>,
): Route {
  return definition as unknown as Route;
}

export const PAGED = ["limit", "cursor"] as const;
export const VIEWED = ["revision", "at", "draft"] as const;
export const COMMITTED = ["dryRun", "liftGuards", "note"] as const;
export const WRITTEN = [...COMMITTED, "draft"] as const;

export const takesPreconditions = ({ operation }: Route) => "ifMatch" in operation.input.shape;

/** An empty body is an empty object. */
export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  const bytes = await readBody(request, LIMITS.requestBytes);
  return bytes.length === 0 ? {} : (parseJsonBody(bytes) ?? {});
}
