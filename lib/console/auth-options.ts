import type { NextAuthOptions } from "next-auth";
import CredentialsProvider from "next-auth/providers/credentials";
import { signInMethodsOf } from "../auth/password-standing";
import { principalOfSignIn, SIGN_IN_LIFETIME, signIn, signOut } from "../auth/sign-in";
import { messageOf, oneShortLine } from "../base/text/phrases";
import { oidcProvider, REFUSED } from "./oidc-provider";
import { getRuntime } from "./runtime";

/** next-auth's codes for a provider that is away, answers with an error, or sends a token that fails a check. */
const PROVIDER_ERRORS = ["SIGNIN_OAUTH_ERROR", "OAUTH_CALLBACK_ERROR", "OAUTH_CALLBACK_HANDLER_ERROR"];

function reportAuthError(code: string, details: Error | { error: Error; error_description?: unknown }): void {
  const { reportFault, reportWarning } = getRuntime();
  // A cookie from another installation on this host is no fault of the server's.
  if (code === "JWT_SESSION_ERROR") return;
  const message = messageOf("error" in details ? details.error : details);
  const description = "error_description" in details ? details.error_description : undefined;
  const cause = oneShortLine(typeof description === "string" ? `${message} (${description})` : message);
  if (PROVIDER_ERRORS.includes(code)) reportWarning("Single sign-on failed", cause);
  else reportFault(new Error(`${code}: ${cause}`));
}

/** The cookie holds only the id of a sign-in. Who that is, and what they may do, is read on each request. */
export function authOptions(address: string): NextAuthOptions {
  const { store, authSecret, oidc, reportFault } = getRuntime();
  return {
    secret: authSecret,
    session: { strategy: "jwt", maxAge: SIGN_IN_LIFETIME / 1000 },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    providers: [
      ...(oidc ? [oidcProvider(oidc, address)] : []),
      CredentialsProvider({
        credentials: { email: {}, password: {} },
        async authorize(credentials) {
          const { email, password } = credentials ?? {};
          if (typeof email !== "string" || typeof password !== "string") return null;
          const result = await signIn(store.db, signInMethodsOf(oidc), { email, password, address }).catch((error) => {
            reportFault(error);
            return "unavailable" as const;
          });
          if (result === "refused") return null;
          // next-auth hands an error's message to the sign-in page.
          if (typeof result === "string") throw new Error(result);
          return { id: result.signInId };
        },
      }),
    ],
    callbacks: {
      signIn: ({ user }) => !user.id.startsWith(REFUSED) || `/sign-in?error=${user.id.slice(REFUSED.length)}`,
      async session({ session, token }) {
        const account = token.sub ? (await principalOfSignIn(store.db, token.sub))?.account : undefined;
        return (
          account ? { expires: session.expires, user: { name: account.name, email: account.email } } : {}
        ) as typeof session;
      },
    },
    events: { signOut: ({ token }) => (token?.sub ? signOut(store.db, token.sub) : undefined) },
    logger: { error: reportAuthError, warn() {}, debug() {} },
  };
}
