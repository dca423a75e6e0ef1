import type { OidcSettings } from "../auth/oidc";
import type { ApiDescription } from "../http/openapi";
import type { Service } from "../operations/kit/operation";

export interface Runtime extends Service {
  readonly authSecret: string;
  /** Opens the set-up page, for as long as there is no account. */
  readonly setupToken: string;
  readonly examplesFolder: string;
  readonly oidc: OidcSettings | undefined;
  readonly publicUrl: string | undefined;
  readonly sendsMail: boolean;
  describeApi(): ApiDescription;
  reportFault(error: unknown): void;
  /** For what the operator should know of, but is no fault of the server's. */
  reportWarning(message: string, cause: string): void;
}

// The server sets these on each request, over whatever the client sent.
export const CLIENT_ADDRESS_HEADER = "x-fa-rbac-client";
export const REQUEST_URL_HEADER = "x-fa-rbac-url";

// The console process's own code and Next's are separate bundles. This is all that they share.
const SHARED = Symbol.for("fa-rbac.runtime");
const shared = globalThis as { [SHARED]?: Runtime };

export function shareRuntime(runtime: Runtime): void {
  shared[SHARED] = runtime;
}

export function getRuntime(): Runtime {
  const runtime = shared[SHARED];
  if (!runtime) throw new Error("The console runs inside the FA-RBAC server. Start it with npm start or npm run dev.");
  return runtime;
}
