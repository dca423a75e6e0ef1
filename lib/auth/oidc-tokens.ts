// Talking to the provider: the code is exchanged for tokens, and the claims in them are checked and gathered.
import { createRemoteJWKSet, decodeProtectedHeader, jwtVerify, type JWTPayload } from "jose";
import {
  custom,
  type BaseClient,
  type CallbackParamsType,
  type OpenIDCallbackChecks,
  type TokenSet,
} from "openid-client";
import { messageOf, oneShortLine, quote } from "../base/text/phrases";
import { groupsClaimOf, type Claims, type Fetched, type ProviderAnswer } from "./oidc-claims";
import { mapsGroups } from "./oidc-roles";
import type { OidcSettings } from "./oidc-settings";

/** Every provider must support it, whether it says so or not. */
const STANDARD_ALGORITHM = "RS256";
const SIGNING_ALGORITHM = /^((RS|PS|ES|HS)(256|384|512)|ES256K|EdDSA)$/;

/** Those that the provider advertises and that do sign, which "none" does not. */
function algorithmsOf({ issuer }: BaseClient): string[] {
  const advertised = [issuer.metadata.id_token_signing_alg_values_supported].flat().map(String);
  return [STANDARD_ALGORITHM, ...advertised.filter((algorithm) => SIGNING_ALGORITHM.test(algorithm))];
}

function acceptedAlgorithmOf(client: BaseClient, idToken: string | undefined): string {
  if (idToken === undefined) throw new Error('The provider sent no ID token. The scope must include "openid".');
  const { alg = "" } = decodeProtectedHeader(idToken);
  if (algorithmsOf(client).includes(alg)) return alg;
  throw new Error(`The ID token's algorithm is ${quote(alg)}, which is no signature that the provider advertises.`);
}

/**
 * The library's client expects one algorithm, fixed beforehand, and fetches and checks the ID token in one call.
 * This one learns the algorithm between those two steps. Every check, the signature's included, stays the library's.
 */
function acceptingAdvertisedAlgorithms(client: BaseClient): BaseClient {
  let algorithm = STANDARD_ALGORITHM;
  class Client extends client.issuer.Client {
    get id_token_signed_response_alg(): string {
      return algorithm;
    }

    override async grant(...request: Parameters<BaseClient["grant"]>): Promise<TokenSet> {
      const tokens = await super.grant(...request);
      algorithm = acceptedAlgorithmOf(client, tokens.id_token);
      return tokens;
    }
  }
  const accepting = new Client(client.metadata);
  accepting[custom.clock_tolerance] = client[custom.clock_tolerance];
  return accepting;
}

export function exchangeCode(
  client: BaseClient,
  redirectUri: string,
  { code, state, iss }: CallbackParamsType,
  checks: OpenIDCallbackChecks,
): Promise<TokenSet> {
  // Tokens are taken only from the provider itself, and never from the address that the browser came back with.
  const parameters = { code, state, iss };
  return acceptingAdvertisedAlgorithms(client).callback(redirectUri, parameters, { ...checks, response_type: "code" });
}

/** Keycloak names the client in `azp`, and other services as the audience. */
function isIssuedTo(clientId: string, { azp, client_id, aud }: JWTPayload): boolean {
  const party = azp ?? client_id;
  return party === undefined ? [aud].flat().includes(clientId) : party === clientId;
}

async function verifyAccessToken(client: BaseClient, tokens: TokenSet): Promise<Claims> {
  const { access_token: token = "" } = tokens;
  const { jwks_uri: keysUrl = "" } = client.issuer.metadata;
  const { iss: issuer, sub: subject } = tokens.claims();
  if (token.split(".").length !== 3) throw new Error("it is not a signed JWT");
  const { payload } = await jwtVerify(token, createRemoteJWKSet(new URL(keysUrl)), {
    algorithms: algorithmsOf(client),
    issuer,
    subject,
    requiredClaims: ["exp"],
    clockTolerance: client[custom.clock_tolerance],
  });
  if (!isIssuedTo(client.metadata.client_id, payload)) throw new Error("it was issued to another client");
  return payload;
}

async function fetched(claims: Promise<Claims>): Promise<Fetched> {
  try {
    return { claims: await claims };
  } catch (error) {
    // The parser's message would quote what the provider sent.
    return {
      fault: (error as Error).name === "SyntaxError" ? "its answer is not JSON" : oneShortLine(messageOf(error)),
    };
  }
}

/** Some providers put everything in the ID token, some give more when asked, and Keycloak has roles in the access token. */
export async function gatherClaims(
  settings: OidcSettings,
  client: BaseClient,
  tokens: TokenSet,
): Promise<ProviderAnswer> {
  const answer: ProviderAnswer = { idToken: tokens.claims() };
  // Given the whole set of tokens, the library also checks that userinfo is about the same subject.
  if (client.issuer.metadata.userinfo_endpoint) answer.userinfo = await fetched(client.userinfo(tokens));
  if (mapsGroups(settings) && groupsClaimOf(settings, answer) === undefined)
    answer.accessToken = await fetched(verifyAccessToken(client, tokens));
  return answer;
}
