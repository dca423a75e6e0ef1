// An expenses application that asks FA-RBAC before it acts. Its reports are fictional.
import { createServer } from "node:http";

const reports = new Map([
  ["1", { owner: "ada", purpose: "Train tickets", approved: false }],
  ["2", { owner: "ben", purpose: "A keyboard", approved: false }],
]);

async function decide(question) {
  const answer = await fetch("http://127.0.0.1:3000/access/v1/evaluation?explain=reason", {
    method: "POST",
    body: JSON.stringify(question),
    headers: { "Content-Type": "application/json", Authorization: `Bearer ${process.env.FA_RBAC_API_KEY}` },
    signal: AbortSignal.timeout(2000),
  });
  if (!answer.ok) throw new Error(`The decision failed with status ${answer.status}.`);
  return answer.json();
}

// GET /reports/1 reads a report, and POST /reports/1/approve approves it.
async function route(request) {
  const [, id, approval] = request.url.match(/^\/reports\/(\d+)(\/approve)?$/) ?? [];
  const report = reports.get(id);
  if (!report || request.method !== (approval ? "POST" : "GET")) return { status: 404, body: { error: "Not found" } };

  // The two headers stand in for a sign-in. A real application takes both facts from its own session.
  const { decision, context } = await decide({
    subject: { type: "user", id: request.headers["x-user"] ?? "anonymous" },
    action: { name: approval ? "approve" : "read" },
    resource: { type: "report", id, properties: { owner: report.owner } },
    context: { mfa: request.headers["x-mfa"] === "yes" },
  });
  if (decision !== true) return { status: 403, body: { error: "Forbidden", reason: context?.reason } };

  if (approval) report.approved = true;
  return { status: 200, body: report };
}

createServer(async (request, response) => {
  const { status, body } = await route(request).catch((error) => {
    console.error(error.message);
    return { status: 503, body: { error: "Access could not be checked" } };
  });
  response.writeHead(status, { "Content-Type": "application/json" });
  response.end(JSON.stringify(body));
}).listen(4000, "127.0.0.1", () => console.log("Listening on http://127.0.0.1:4000"));
