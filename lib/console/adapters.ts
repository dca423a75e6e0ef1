import { z } from "zod";
import { requirePermission } from "../auth/principal";
import { Refusal } from "../base/refusal";
import { problemOf, type ProblemDocument } from "../http/problem";
import type { Operation } from "../operations/kit/operation";
import { inNfc } from "./links";
import { getRuntime } from "./runtime";
import { requireContext, type ConsoleContext } from "./viewer";

// How server actions and the console's own routes reach operations.

export type Outcome<Value> = { ok: true; value: Value } | { ok: false; problem: ProblemDocument };

/** Next hides a thrown error's message from the browser, so a refusal is returned. */
export async function attempt<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, problem: problemOf(error, getRuntime().reportFault) };
  }
}

/**
 * The body of a server action. Next itself refuses actions from other sites.
 * The arguments come from the browser whatever their types say, and the operation checks them.
 */
export function runAction<Input extends z.ZodObject, Result>(
  operation: Operation<Input, Result>,
  input: { [Field in keyof z.input<Input>]: unknown },
): Promise<Outcome<Result>> {
  return attempt(async () => operation(await requireContext(), input as z.input<Input>));
}

function isFromThisSite({ headers }: Request): boolean {
  const origin = headers.get("origin");
  const host = headers.get("x-forwarded-host") ?? headers.get("host");
  return origin !== null && URL.canParse(origin) && new URL(origin).host === host;
}

export interface RouteCall {
  context: ConsoleContext;
  request: Request;
  query: URLSearchParams;
}

function responseOf(outcome: Outcome<Response | object>): Response {
  if (outcome.ok) return outcome.value instanceof Response ? outcome.value : Response.json(outcome.value);
  const { problem } = outcome;
  return Response.json(problem, { status: problem.status, headers: { "Content-Type": "application/problem+json" } });
}

/** A route for the console's own use, signed in by cookie. Its operation's permission is checked before anything is read. */
export function consoleRoute(
  { permission }: Pick<Operation, "permission">,
  handle: (call: RouteCall) => Promise<Response | object> | Response,
) {
  return async (request: Request): Promise<Response> => {
    const outcome = await attempt(async () => {
      const context = await requireContext();
      requirePermission(context.principal, permission);
      if (request.method !== "GET" && !isFromThisSite(request))
        throw new Refusal("forbidden", "This request came from another site.");
      return handle({ context, request, query: inNfc(new URL(request.url).searchParams) });
    });
    const response = responseOf(outcome);
    if (!response.headers.has("Cache-Control")) response.headers.set("Cache-Control", "no-store");
    return response;
  };
}
