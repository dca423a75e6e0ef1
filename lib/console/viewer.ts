import { getToken } from "next-auth/jwt";
import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import type { Profile } from "../auth/accounts";
import { can, type Right } from "../auth/rights";
import { accountOfSignIn } from "../auth/sign-in";
import { Refusal } from "../base/refusal";
import { withQuery } from "./links";
import { getRuntime, REQUEST_URL_HEADER } from "./runtime";

export type Viewer = Profile & { signInId: string };

/** Who is signed in, read from the database once for each request. */
export const findViewer = cache(async (): Promise<Viewer | undefined> => {
  const jar = await cookies();
  const { store, authSecret } = getRuntime();
  const secureCookie = jar.has("__Secure-next-auth.session-token");
  const token = await getToken({ req: { cookies: jar, headers: {} } as never, secret: authSecret, secureCookie });
  const account = token?.sub ? await accountOfSignIn(store.db, token.sub) : undefined;
  return account && { ...account, signInId: token!.sub! };
});

/** For actions and routes. */
export async function authorize(right: Right): Promise<Viewer> {
  const viewer = await findViewer();
  if (!viewer)
    throw new Refusal("unauthenticated", "You are signed out. Sign in again in another tab, then try again here.");
  if (!can(viewer.role, right)) throw new Refusal("forbidden", `An ${viewer.role} may not do this.`);
  return viewer;
}

/** For pages. Each must call it: a layout is not run again when the browser moves between its pages. */
export async function requireViewer(right: Right): Promise<Viewer> {
  const viewer = await findViewer();
  if (!viewer) {
    const wanted = (await headers()).get(REQUEST_URL_HEADER)?.replace(/[?&]_rsc=[^&]*$/, "");
    redirect(withQuery("/sign-in", { next: wanted === "/" ? undefined : wanted }));
  }
  if (!can(viewer.role, right)) redirect("/not-allowed");
  return viewer;
}
