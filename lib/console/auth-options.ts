import type { NextAuthOptions } from "next-auth";
import CredentialsProvider from "next-auth/providers/credentials";
import type { OAuthConfig } from "next-auth/providers/oauth";
import { signInWithOidc, type OidcSettings } from "../auth/oidc";
import { principalOfSignIn, SIGN_IN_LIFETIME, signIn, signOut } from "../auth/sign-in";
import { messageOf } from "../base/text/phrases";
import { getRuntime } from "./runtime";

const REFUSED = "refused:";

function oidcProvider(settings: OidcSettings, address: string): OAuthConfig<Record<string, unknown>> {
  const { issuer, clientId, clientSecret, scope } = settings;
  return {
    id: "oidc",
    name: "Single sign-on",
    type: "oauth",
    wellKnown: `${issuer}/.well-known/openid-configuration`,
    clientId,
    clientSecret,
    authorization: { params: { scope } },
    idToken: true,
    checks: ["pkce", "state", "nonce"],
    userinfo: {
      // Some providers put the email address and the groups in the ID token, and others give them only when asked.
      async request({ client, tokens }) {
        const tokenSet = tokens as Exclude<Parameters<typeof client.userinfo>[0], string>;
        return {
          ...(client.issuer.metadata.userinfo_endpoint ? await client.userinfo(tokenSet) : {}),
          ...tokenSet.claims(),
        };
      },
    },
    async profile(claims) {
      const result = await signInWithOidc(getRuntime().store.db, settings, claims, address);
      return { id: typeof result === "string" ? REFUSED + result : result.signInId };
    },
  };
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
          const result = await signIn(store.db, {
            email,
            password,
            address,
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
      signIn: ({ user }) => !user.id.startsWith(REFUSED) || `/sign-in?error=${user.id.slice(REFUSED.length)}`,
      async session({ session, token }) {
        const account = token.sub ? (await principalOfSignIn(store.db, token.sub))?.account : undefined;
        return (
          account ? { expires: session.expires, user: { name: account.name, email: account.email } } : {}
        ) as typeof session;
      },
    },
    events: { signOut: ({ token }) => (token?.sub ? signOut(store.db, token.sub) : undefined) },
    // A cookie from another installation on this host is no fault of the server's.
    logger: {
      error: (code, details) =>
        code !== "JWT_SESSION_ERROR" &&
        reportFault(new Error(`${code}: ${messageOf("error" in details ? details.error : details)}`)),
      warn() {},
      debug() {},
    },
  };
}
