import type { ExactRequest, PolicyTypes } from "../policy-types";
import { isAccessError, type AccessError } from "./access-error";
import type { Client } from "./create-client";

// The frameworks are known only by their shapes, so none of them need be installed.

export interface GuardOptions {
  /** Hears why a question could not be asked. The default writes it to the console. */
  onError?(error: AccessError): void;
}

type Described<Asked> = Asked | null | undefined;

/** Says what a web request asks for. To give nothing, as when nobody is signed in, denies it. */
type Describe<Asked, Given extends unknown[]> = (...given: Given) => Described<Asked> | Promise<Described<Asked>>;

/** The framework's own types, unless the caller names them. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Untyped = any;

const PROBLEM_TYPE = "application/problem+json";

const PROBLEMS = {
  denied: { status: 403, title: "Forbidden", detail: "You may not do this." },
  refused: { status: 500, title: "Internal Server Error", detail: "Access could not be checked." },
  unavailable: { status: 503, title: "Service Unavailable", detail: "Access cannot be checked now." },
};

type Problem = (typeof PROBLEMS)[keyof typeof PROBLEMS];

/** Undefined only for an allow. What the application's own code throws is left to the framework. */
async function problemWith<Policy extends PolicyTypes, Asked extends ExactRequest<Policy, Asked>>(
  client: Client<Policy>,
  request: Described<Asked>,
  { onError = console.error }: GuardOptions = {},
): Promise<Problem | undefined> {
  try {
    return request && (await client.allows(request)) ? undefined : PROBLEMS.denied;
  } catch (error) {
    if (!isAccessError(error)) throw error;
    onError(error);
    return PROBLEMS[error.kind];
  }
}

const responseOf = (problem: Problem) =>
  new Response(JSON.stringify(problem), { status: problem.status, headers: { "Content-Type": PROBLEM_TYPE } });

interface NodeResponse {
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body: string): unknown;
}

/** Middleware for Express. */
export function expressGuard<
  Policy extends PolicyTypes,
  Request = Untyped,
  Response extends NodeResponse = Untyped,
  Asked extends ExactRequest<Policy, Asked> = Untyped,
>(client: Client<Policy>, describe: Describe<Asked, [request: Request, response: Response]>, options?: GuardOptions) {
  return async (request: Request, response: Response, next: (error?: unknown) => void): Promise<void> => {
    let problem: Problem | undefined;
    try {
      problem = await problemWith(client, await describe(request, response), options);
    } catch (cause) {
      // Express takes next(undefined) and next("route") for "go on".
      return next(cause instanceof Error ? cause : new Error("The guard failed.", { cause }));
    }
    if (!problem) return next();
    response.writeHead(problem.status, { "Content-Type": PROBLEM_TYPE });
    response.end(JSON.stringify(problem));
  };
}

/** Middleware for Hono. */
export function honoGuard<
  Policy extends PolicyTypes,
  Context = Untyped,
  Asked extends ExactRequest<Policy, Asked> = Untyped,
>(client: Client<Policy>, describe: Describe<Asked, [context: Context]>, options?: GuardOptions) {
  return async (context: Context, next: () => Promise<void>): Promise<Response | void> => {
    const problem = await problemWith(client, await describe(context), options);
    return problem ? responseOf(problem) : next();
  };
}

/** Wraps a route handler of Next. */
export function nextGuard<
  Policy extends PolicyTypes,
  Incoming = Request,
  Context = Untyped,
  Asked extends ExactRequest<Policy, Asked> = Untyped,
>(
  client: Client<Policy>,
  describe: Describe<Asked, [request: Incoming, context: Context]>,
  handler: (request: Incoming, context: Context) => Response | Promise<Response>,
  options?: GuardOptions,
) {
  return async (request: Incoming, context: Context): Promise<Response> => {
    const problem = await problemWith(client, await describe(request, context), options);
    return problem ? responseOf(problem) : handler(request, context);
  };
}
