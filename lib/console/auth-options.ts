import type { NextAuthOptions } from "next-auth";
import CredentialsProvider from "next-auth/providers/credentials";
import { accountOfSignIn, SIGN_IN_LIFETIME, signIn, signOut } from "../auth/sign-in";
import { CLIENT_ADDRESS_HEADER, getRuntime } from "./runtime";

/** The cookie holds only the id of a sign-in. Who that is, and what they may do, is read on each request. */
export function authOptions(): NextAuthOptions {
  const { store, authSecret, reportFault } = getRuntime();
  return {
    secret: authSecret,
    session: { strategy: "jwt", maxAge: SIGN_IN_LIFETIME / 1000 },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    providers: [
      CredentialsProvider({
        credentials: { email: {}, password: {} },
        async authorize(credentials, request) {
          const { email, password } = credentials ?? {};
          if (typeof email !== "string" || typeof password !== "string") return null;
          const result = await signIn(store.db, {
            email,
            password,
            address: String(request.headers?.[CLIENT_ADDRESS_HEADER]),
          }).catch((error) => {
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
      async session({ session, token }) {
        const account = token.sub ? await accountOfSignIn(store.db, token.sub) : undefined;
        return (
          account ? { expires: session.expires, user: { name: account.name, email: account.email } } : {}
        ) as typeof session;
      },
    },
    events: { signOut: ({ token }) => (token?.sub ? signOut(store.db, token.sub) : undefined) },
    // A cookie from another installation on this host is no fault of the server's.
    logger: {
      error: (code, details) => code !== "JWT_SESSION_ERROR" && reportFault({ code, details }),
      warn() {},
      debug() {},
    },
  };
}
