import type { Right } from "../auth/rights";
import { Refusal } from "../base/refusal";
import { problemOf, type ProblemDocument } from "../http/problem";
import { getRuntime } from "./runtime";
import { authorize, type Viewer } from "./viewer";

export type Outcome<Value> = { ok: true; value: Value } | { ok: false; problem: ProblemDocument };

/** Next hides a thrown error's message from the browser, so an action returns its refusal. */
export async function attempt<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, problem: problemOf(error, getRuntime().reportFault) };
  }
}

/** The body of a server action. Next itself refuses actions from other sites. */
export function guardedAction<Value>(right: Right, work: (viewer: Viewer) => Promise<Value>): Promise<Outcome<Value>> {
  return attempt(async () => work(await authorize(right)));
}

function isFromThisSite({ headers }: Request): boolean {
  const origin = headers.get("origin");
  return (
    origin !== null &&
    URL.canParse(origin) &&
    new URL(origin).host === (headers.get("x-forwarded-host") ?? headers.get("host"))
  );
}

/** A route for the console's own use, signed in by cookie. */
export function guardedRoute(right: Right, handle: (request: Request, viewer: Viewer) => Promise<Response | object>) {
  return async (request: Request): Promise<Response> => {
    const outcome = await guardedAction(right, async (viewer) => {
      if (request.method !== "GET" && !isFromThisSite(request))
        throw new Refusal("forbidden", "This request came from another site.");
      return handle(request, viewer);
    });
    const response = !outcome.ok
      ? Response.json(outcome.problem, {
          status: outcome.problem.status,
          headers: { "Content-Type": "application/problem+json" },
        })
      : outcome.value instanceof Response
        ? outcome.value
        : Response.json(outcome.value);
    if (!response.headers.has("Cache-Control")) response.headers.set("Cache-Control", "no-store");
    return response;
  };
}
