// A small notes service that asks FA-RBAC before it does anything.
// It believes the X-User header. A real service would take the user from its own sign-in.
import { createServer } from "node:http";

const { FA_RBAC_URL = "http://127.0.0.1:3000", FA_RBAC_API_KEY, PORT = "4000" } = process.env;

const OPERATIONS = { GET: "read", DELETE: "delete" };
const notes = new Map([
  ["1", { author: "ada", text: "Order more paper." }],
  ["2", { author: "ben", text: "The lift is fixed." }],
]);

async function allows(user, operation, id, { author }) {
  const response = await fetch(`${FA_RBAC_URL}/access/v1/evaluation`, {
    method: "POST",
    headers: { Authorization: `Bearer ${FA_RBAC_API_KEY}`, "Content-Type": "application/json" },
    body: JSON.stringify({
      subject: { type: "user", id: user },
      action: { name: operation },
      resource: { type: "note", id, properties: { author } },
    }),
    signal: AbortSignal.timeout(5000),
  });
  if (!response.ok) throw new Error(`FA-RBAC answered ${response.status}.`);
  return (await response.json()).decision === true;
}

async function answer({ method, url, headers }) {
  const id = /^\/notes\/(\w+)$/.exec(url)?.[1];
  const note = notes.get(id);
  if (!note || !OPERATIONS[method]) return [404, { error: "There is no such note." }];
  if (!(await allows(headers["x-user"] ?? "", OPERATIONS[method], id, note))) return [403, { error: "You may not." }];
  if (method === "DELETE") notes.delete(id);
  return [200, note];
}

const server = createServer(async (request, response) => {
  // No answer from FA-RBAC is never an allow.
  const [status, body] = await answer(request).catch(() => [503, { error: "Access cannot be checked now." }]);
  response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
});
server.listen(Number(PORT), "127.0.0.1", () => console.log(`Notes are at http://127.0.0.1:${server.address().port}`));
