const cookiesOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

/** Signs in to the console, and tells whether the server then knows the browser as that account. */
export async function signsIn(server, { email, password }) {
  const form = await server.call("GET", "/api/auth/csrf");
  const credentials = { ...form.json, email, password };
  const answer = await server.call("POST", "/api/auth/callback/credentials", credentials, { Cookie: cookiesOf(form) });
  const session = await server.call("GET", "/api/auth/session", undefined, { Cookie: cookiesOf(answer) });
  return session.json.user?.email === email;
}
