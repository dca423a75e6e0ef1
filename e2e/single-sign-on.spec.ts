import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { ADMIN, managing } from "../tests/support/processes";
import { expect, open, test } from "./support/console";
import { button } from "./support/controls";

const PEOPLE = {
  ada: { name: "Ada", email: "ada@example.org", email_verified: true, groups: ["staff", "compliance"] },
  ben: { name: "Ben", email: "ben@example.org", email_verified: true, groups: ["staff"] },
  cyd: { name: "Cyd", email: ADMIN.email, email_verified: false, groups: ["compliance"] },
};

/** A real provider that signs with ES256, and whose sign-in page takes whoever is at the keyboard without asking. */
function provide(issuer, consoleOrigin, whoIsThere) {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const provider = new Provider(issuer, {
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    clientDefaults: { id_token_signed_response_alg: "ES256" },
    clients: [
      { client_id: "console", client_secret: "hush", redirect_uris: [`${consoleOrigin}/api/auth/callback/oidc`] },
    ],
    claims: { email: ["email", "email_verified"], profile: ["name", "groups"] },
    features: { devInteractions: { enabled: false } },
    // Its own error page loads a font from another host.
    renderError: (context, details) => void (context.body = details),
    findAccount: (_, id) => ({ accountId: id, claims: () => ({ sub: id, ...PEOPLE[id] }) }),
  });
  const handle = provider.callback();
  return async (request, response) => {
    if (!request.url.startsWith("/interaction/")) return handle(request, response);
    const grant = new provider.Grant({ accountId: whoIsThere(), clientId: "console" });
    grant.addOIDCScope("openid email profile");
    const result = { login: { accountId: whoIsThere() }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  };
}

test("a mapped group enters with its role, and neither an unmapped one nor an unverified address does", async ({
  page,
  serve,
}) => {
  const listener = createServer().listen(0, "127.0.0.1").unref();
  await once(listener, "listening");
  const issuer = `http://127.0.0.1:${listener.address().port}`;
  const server = await serve({
    FA_RBAC_OIDC_ISSUER: issuer,
    FA_RBAC_OIDC_CLIENT_ID: "console",
    FA_RBAC_OIDC_CLIENT_SECRET: "hush",
    FA_RBAC_OIDC_AUDITOR_GROUPS: "compliance",
  });
  let person;
  listener.on(
    "request",
    provide(issuer, server.origin, () => person),
  );
  async function enterAs(name) {
    person = name;
    await page.context().clearCookies();
    await open(page, server, "/history");
    await button(page, "Continue with single sign-on").click();
  }
  await enterAs("ada");
  await expect(page.getByRole("button", { name: "Ada Auditor" })).toBeVisible();
  await expect(page).toHaveURL(`${server.origin}/history`);
  await enterAs("ben");
  await expect(page.getByText("Neither your groups nor your email address")).toBeVisible();
  await enterAs("cyd");
  await expect(page.getByText("it cannot be linked")).toBeVisible();
  expect((await managing(server)("GET", "/accounts")).json.items).toMatchObject([
    { email: "ada@example.org", role: "auditor" },
    { email: ADMIN.email, role: "administrator" },
  ]);
});
