import { listActions } from "./console-contents";
import { ADMIN } from "./processes";

const cookiesOf = ({ headers }) => headers.getSetCookie().map((cookie) => cookie.split(";")[0]);

/** A job or an action answers 200 whatever happens, and gives its real status in an outcome. */
const replyOf = ({ ok, value, problem }) => (ok ? { status: 200, value } : { status: problem.status, problem });

/** Asks the console what a browser would. With no cookies, it is a visitor who has not signed in. */
export function consoleClient(server, cookies = []) {
  async function send(method, path, body = undefined, headers = {}) {
    const isRaw = body === undefined || typeof body === "string" || body instanceof FormData;
    const response = await fetch(server.origin + path, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: { Origin: server.origin, Cookie: cookies.join("; "), ...headers },
      redirect: "manual",
    });
    return { status: response.status, headers: response.headers, text: await response.text() };
  }

  async function page(path) {
    const { status, headers, text } = await send("GET", path);
    return { status, text, redirect: headers.get("location")?.split("?")[0] };
  }

  async function route(method, path, body = undefined, headers = {}) {
    const reply = await send(method, `/api/console${path}`, body, headers);
    const mediaType = reply.headers.get("content-type") ?? "";
    if (mediaType.includes("ndjson")) {
      const lastLine = reply.text.trim().split("\n").at(-1);
      return { ...reply, ...replyOf(JSON.parse(lastLine)) };
    }
    if (!mediaType.includes("json")) return reply;
    return { ...reply, [reply.status < 400 ? "value" : "problem"]: JSON.parse(reply.text) };
  }

  async function action(name, ...args) {
    const { id, path } = listActions().find((candidate) => candidate.name === name);
    const reply = await send("POST", path, args, { "Next-Action": id });
    const outcome = /^\w+:(\{"ok":.*)$/m.exec(reply.text)?.[1];
    if (!outcome) throw new Error(`${name} gave no outcome, but ${reply.status}: ${reply.text.slice(0, 300)}`);
    return { ...reply, ...replyOf(JSON.parse(outcome)) };
  }

  /** Proposes a change, and confirms it if it comes back for review. */
  async function confirmed(path, body = undefined) {
    const proposed = await route("POST", path, body);
    if (proposed.value?.status !== "review") return proposed;
    return route("POST", withQuery(path, { confirm: proposed.value.token }), body);
  }

  const withViewCookie = (view) => consoleClient(server, [...cookies, `fa-rbac-view=${encodeURIComponent(view)}`]);

  return { page, route, action, confirmed, withViewCookie };
}

export const withQuery = (path, query) => `${path}${path.includes("?") ? "&" : "?"}${new URLSearchParams(query)}`;

export async function signedIn(server, { email, password } = ADMIN) {
  const form = await server.call("GET", "/api/auth/csrf");
  const body = String(new URLSearchParams({ email, password, ...form.json }));
  const headers = { Cookie: cookiesOf(form).join("; "), "Content-Type": "application/x-www-form-urlencoded" };
  const cookies = cookiesOf(await server.call("POST", "/api/auth/callback/credentials", body, headers));
  if (!cookies.some((cookie) => cookie.includes("session-token"))) throw new Error(`${email} could not sign in.`);
  return consoleClient(server, cookies);
}

/** Makes a new account with this role, and signs it in. */
export async function signedInAs(server, role) {
  const account = { email: `${crypto.randomUUID()}@example.org`, password: ADMIN.password, role };
  await server.call("POST", "/api/v1/accounts", account);
  return signedIn(server, account);
}
