import { randomBytes, randomUUID, scryptSync } from "node:crypto";
import { consoleClient } from "./console-client";
import { ADMIN, managing, runCommand, sql } from "./processes";

/** Keeps cookies as a browser does. Each way of signing in gives the error that the page would get, if any. */
export function newBrowser(server, headers = {}) {
  const jar = new Map();
  const cookies = () => [...jar].map(([name, value]) => `${name}=${value}`);

  async function call(method, path, body = undefined) {
    const reply = await server.call(method, `/api/auth${path}`, body, { ...headers, Cookie: cookies().join("; ") });
    for (const cookie of reply.headers.getSetCookie()) jar.set(...cookie.split(";")[0].split("="));
    return reply;
  }

  async function post(path, fields = {}) {
    const { csrfToken } = (await call("GET", "/csrf")).json;
    return (await call("POST", path, { csrfToken, json: "true", ...fields })).json.url;
  }

  const errorIn = (address) => new URL(address, server.origin).searchParams.get("error") ?? undefined;

  return {
    withPassword: async ({ email, password }) => errorIn(await post("/callback/credentials", { email, password })),
    async withProvider(provider, visit) {
      const query = provider.authorize(await post("/signin/oidc"), visit);
      return errorIn((await call("GET", `/callback/oidc?${query}`)).headers.get("location"));
    },
    whoAmI: async () => (await call("GET", "/session")).json.user?.email,
    console: () => consoleClient(server, cookies()),
  };
}

/** Each hash stores its own cost, so this one can be checked many times in no time. */
function cheapHashOf(password) {
  const salt = randomBytes(16);
  return `scrypt$16$8$1$${salt.toString("base64")}$${scryptSync(password, salt, 32, { N: 16 }).toString("base64")}`;
}

export async function addPasswordAccount(server, email, role = "analyst") {
  const account = { id: randomUUID(), email, password: ADMIN.password };
  await sql(
    server.env.DATABASE_URL,
    `INSERT INTO "Account" (id, email, name, role, "passwordHash", disabled, "createdAt")
     VALUES ($1, $2, $2, $3, $4, false, now())`,
    [account.id, email, role, cheapHashOf(account.password)],
  );
  return account;
}

export async function resetPassword(server, email) {
  const { stdout } = await runCommand(["admin", "reset-password", email, "--json"], { env: server.env });
  return JSON.parse(stdout);
}

/** Newest first. */
export const latestEntries = async (server, limit) =>
  (await managing(server)("GET", `/history?limit=${limit}`)).json.items;
