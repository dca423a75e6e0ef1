import { getToken } from "next-auth/jwt";
import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { signInMethodsOf } from "../auth/password-standing";
import { can, type ServicePermission } from "../auth/permissions";
import type { AccountPrincipal } from "../auth/principal";
import { principalOfSignIn } from "../auth/sign-in";
import { Refusal } from "../base/refusal";
import type { Context } from "../operations/kit/operation";
import { withQuery } from "./links";
import { CLIENT_ADDRESS_HEADER, getRuntime, REQUEST_URL_HEADER } from "./runtime";

/** What operations are run with, for the account that is signed in. */
export interface ConsoleContext extends Context {
  readonly principal: AccountPrincipal;
}

/** Undefined if nobody is signed in. It is read from the database once for each request. */
export const findContext = cache(async (): Promise<ConsoleContext | undefined> => {
  const jar = await cookies();
  const { store, decider, documents, allowsPrivateWebhooks, authSecret } = getRuntime();
  const secureCookie = jar.has("__Secure-next-auth.session-token");
  const token = await getToken({ req: { cookies: jar, headers: {} } as never, secret: authSecret, secureCookie });
  const principal = token?.sub ? await principalOfSignIn(store.db, token.sub) : undefined;
  return principal && { store, decider, documents, allowsPrivateWebhooks, principal };
});

/** For actions and routes. */
export async function requireContext(): Promise<ConsoleContext> {
  const context = await findContext();
  if (!context)
    throw new Refusal("unauthenticated", "You are signed out. Sign in again in another tab, then try again here.");
  return context;
}

/** The path and query of this request, without what Next adds to it. */
export async function requestedUrl(): Promise<string> {
  return (await headers()).get(REQUEST_URL_HEADER)?.replace(/[?&]_rsc=[^&]*$/, "") ?? "/";
}

export async function clientAddressOfRequest(): Promise<string> {
  return (await headers()).get(CLIENT_ADDRESS_HEADER) ?? "unknown";
}

export const signInMethods = () => signInMethodsOf(getRuntime().oidc);

/** For pages. Each must call it: a layout is not run again when the browser moves between its pages. */
export async function requirePageContext(permission: ServicePermission): Promise<ConsoleContext> {
  const context = await findContext();
  if (!context) {
    const wanted = await requestedUrl();
    redirect(withQuery("/sign-in", { next: wanted === "/" ? undefined : wanted }));
  }
  if (!can(context.principal, permission)) redirect(can(context.principal, "policy.read") ? "/not-allowed" : "/portal");
  return context;
}

/** The address at which people and programs reach this server. */
export async function requestedOrigin(): Promise<string> {
  const sent = await headers();
  return `${sent.get("x-forwarded-proto")}://${sent.get("x-forwarded-host")}`;
}
