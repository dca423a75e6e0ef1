import type { Profile } from "next-auth";
import type { OAuthConfig } from "next-auth/providers/oauth";
import type { TokenSet } from "openid-client";
import { signInWithOidc, type OidcSettings } from "../auth/oidc";
import type { ProviderAnswer } from "../auth/oidc-claims";
import { exchangeCode, gatherClaims } from "../auth/oidc-tokens";
import { getRuntime } from "./runtime";

/** next-auth takes only a user from a provider, so a refusal travels as an id that starts with this. */
export const REFUSED = "refused:";

async function signInIdFor(settings: OidcSettings, answer: ProviderAnswer, address: string): Promise<string> {
  const { store, reportFault, reportWarning } = getRuntime();
  try {
    const result = await signInWithOidc(store.db, settings, answer, address);
    if ("signInId" in result) return result.signInId;
    reportWarning("Single sign-on was refused", result.note);
    return REFUSED + result.refusal;
  } catch (error) {
    reportFault(error);
    return `${REFUSED}unavailable`;
  }
}

export function oidcProvider(settings: OidcSettings, address: string): OAuthConfig<ProviderAnswer> {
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
    token: {
      request: async ({ client, provider, params, checks }) => ({
        tokens: await exchangeCode(client, provider.callbackUrl, params, checks),
      }),
    },
    // What this gives is handed to `profile` unread.
    userinfo: {
      request: ({ client, tokens }) => gatherClaims(settings, client, tokens as TokenSet) as Promise<Profile>,
    },
    profile: async (answer) => ({ id: await signInIdFor(settings, answer, address) }),
  };
}
