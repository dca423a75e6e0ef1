import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { SignJWT, UnsecuredJWT } from "jose";

const CLIENT = { id: "console", secret: "a secret that only these tests know" };

const newKeys = () => ({
  RS: generateKeyPairSync("rsa", { modulusLength: 2048 }),
  ES: generateKeyPairSync("ec", { namedCurve: "P-256" }),
  Ed: generateKeyPairSync("ed25519"),
});

/**
 * An OpenID provider on loopback that says whatever a test tells it to, as a real one would not.
 * A visit has the claims of its `idToken`, `userinfo` and `accessToken`, and may have an `alg`, name a token as
 * `forged`, make userinfo fail with `userinfoStatus`, or have the code refused with `tokenError`.
 */
export async function startIdentityProvider() {
  const published = newKeys();
  const unpublished = newKeys();
  const visits = new Map();
  const listener = createServer(async (request, response) => {
    const [status, body] = await answer(request);
    response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${listener.address().port}`;

  function sign(claims, alg, isForged) {
    const now = Math.floor(Date.now() / 1000);
    const payload = { iss: issuer, iat: now, exp: now + 300, ...claims };
    if (alg === "none") return new UnsecuredJWT(payload).encode();
    const family = alg.slice(0, 2).replace("PS", "RS");
    const key = family === "HS" ? Buffer.from(CLIENT.secret) : (isForged ? unpublished : published)[family].privateKey;
    return new SignJWT(payload).setProtectedHeader({ alg, kid: family }).sign(key);
  }

  async function issueTokens(visit) {
    const { idToken, accessToken, nonce, forged, alg = "RS256", accessTokenAlg = alg } = visit;
    const accessClaims = { sub: idToken.sub, aud: "account", azp: CLIENT.id, jti: randomUUID(), ...accessToken };
    const access_token = accessToken
      ? await sign(accessClaims, accessTokenAlg, forged === "accessToken")
      : randomUUID();
    const id_token = await sign({ aud: CLIENT.id, nonce, ...idToken }, alg, forged === "idToken");
    visits.set(`Bearer ${access_token}`, visit);
    return { token_type: "Bearer", access_token, id_token };
  }

  async function answer(request) {
    if (request.url === "/keys") {
      const keys = Object.entries(published).map(([kid, pair]) => ({
        kid,
        ...pair.publicKey.export({ format: "jwk" }),
      }));
      return [200, { keys }];
    }
    if (request.url === "/token") {
      const visit = visits.get(new URLSearchParams(await text(request)).get("code"));
      return visit.tokenError ? [400, visit.tokenError] : [200, await issueTokens(visit)];
    }
    if (request.url === "/userinfo") {
      const { idToken, userinfo, userinfoStatus = 200 } = visits.get(request.headers.authorization);
      return [userinfoStatus, userinfoStatus === 200 ? { sub: idToken.sub, ...userinfo } : {}];
    }
    const description = {
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      userinfo_endpoint: `${issuer}/userinfo`,
      jwks_uri: `${issuer}/keys`,
      id_token_signing_alg_values_supported: ["RS256", "PS256", "ES256", "EdDSA", "HS256", "none"],
    };
    return [200, description];
  }

  /** Plays the provider's own sign-in page, and gives the query that the browser is sent back with. */
  function authorize(address, visit) {
    const { state, nonce } = Object.fromEntries(new URL(address).searchParams);
    const code = randomUUID();
    visits.set(code, { nonce, ...visit });
    return new URLSearchParams({ code, state, ...visit.callback });
  }

  return {
    settings: {
      FA_RBAC_OIDC_ISSUER: issuer,
      FA_RBAC_OIDC_CLIENT_ID: CLIENT.id,
      FA_RBAC_OIDC_CLIENT_SECRET: CLIENT.secret,
    },
    authorize,
    stop: () => listener.close().closeAllConnections(),
  };
}
