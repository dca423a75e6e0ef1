import { headers } from "next/headers";
import { defaultSubjectType } from "@/lib/analysis/simulation/policy-tests";
import type { Model } from "@/lib/console/model";
import { curlCommand } from "@/lib/console/simulator/copy";
import { openingQuery } from "@/lib/console/simulator/opening";
import { parseSimulatorQuery, requestOfQuery } from "@/lib/console/simulator/query";
import { Card, Code } from "../ui/card";
import { Snippet } from "../ui/snippet";

const PLACEHOLDER = {
  subject: { type: "user", id: "someone" },
  action: { name: "read" },
  resource: { type: "document", id: "1" },
};

function typeScriptFor(origin: string, request: object): string {
  return `async function allows(request: object): Promise<boolean> {
  const response = await fetch(${JSON.stringify(`${origin}/access/v1/evaluation`)}, {
    method: "POST",
    headers: { Authorization: \`Bearer \${process.env.FA_RBAC_API_KEY}\`, "Content-Type": "application/json" },
    body: JSON.stringify(request),
    signal: AbortSignal.timeout(2000),
  });
  // An error is no answer, and must never count as an allow.
  if (!response.ok) throw new Error(\`FA-RBAC answered \${response.status}: \${await response.text()}\`);
  return (await response.json()).decision === true;
}

console.log(await allows(${JSON.stringify(request)}));`;
}

/** With this server's address, and a request that means something in this policy. */
export async function snippets({ engine, policy, now }: Model) {
  const sent = await headers();
  const origin = `${sent.get("x-forwarded-proto")}://${sent.get("x-forwarded-host")}`;
  const query = openingQuery(engine, parseSimulatorQuery(new URLSearchParams()), now);
  const request = query ? requestOfQuery(query, engine.graph.vocabulary, defaultSubjectType(policy)) : PLACEHOLDER;
  const { subject, action, resource } = request;
  return (
    <div className="max-w-4xl space-y-4">
      <p>
        Make a key with the scope “decide”, and set <Code>FA_RBAC_API_KEY</Code> to it in the shell where you try these.
        Any AuthZEN 1.0 client can find its way from <Code>{origin}/.well-known/authzen-configuration</Code>.
      </p>
      <Card title="Ask for a decision" hint="Without ?explain=reason, the answer is the decision alone.">
        <Snippet
          label="the curl command"
          text={curlCommand(`${origin}/access/v1/evaluation?explain=reason`, request)}
        />
      </Card>
      <Card title="The same from TypeScript">
        <Snippet label="the TypeScript" text={typeScriptFor(origin, request)} />
      </Card>
      <Card title="List what a user may do with an object">
        <Snippet
          label="the search command"
          text={curlCommand(`${origin}/access/v1/search/action`, { ...request, action: undefined })}
        />
      </Card>
      <Card title="Ask several things at once">
        <Snippet
          label="the batch command"
          text={curlCommand(`${origin}/access/v1/evaluations`, {
            subject,
            action,
            evaluations: [{ resource }, { resource: { ...resource, id: "another" } }],
          })}
        />
      </Card>
    </div>
  );
}
