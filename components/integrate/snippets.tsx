import { attributesOf } from "@/lib/analysis/access/catalog";
import { defaultSubjectType } from "@/lib/analysis/simulation/policy-tests";
import type { Model } from "@/lib/console/model";
import { curlCommand } from "@/lib/console/simulator/copy";
import { columnsNamedAlike } from "@/lib/console/simulator/filter";
import { openingQuery } from "@/lib/console/simulator/opening";
import { parseSimulatorQuery, requestOfQuery } from "@/lib/console/simulator/query";
import { requestedOrigin } from "@/lib/console/viewer";
import { callerMaySet, type AttributeType } from "@/lib/rules/attributes";
import { Card, Code } from "../ui/card";
import { Snippet } from "../ui/snippet";
import { decisionSample, filterSample, guardSample } from "./sdk-samples";

const PLACEHOLDER = {
  subject: { type: "user", id: "someone" },
  action: { name: "read" },
  resource: { type: "document", id: "1" },
};

const MOST_SAMPLE_VALUES = 3;
const SAMPLES: Record<AttributeType, unknown> = {
  string: "text",
  integer: 1,
  number: 1.5,
  boolean: false,
  timestamp: "2030-01-01T09:00:00Z",
  ip: "10.1.2.3",
  list: ["text"],
};

/** Some of the attributes that a request may send. */
function sampleValues(engine: Model["engine"], scope: "object" | "context") {
  const sendable = attributesOf(engine, scope).filter(callerMaySet).slice(0, MOST_SAMPLE_VALUES);
  return Object.fromEntries(
    sendable.map(({ name, type, values }) => [name, (type === "string" && values?.[0]) || SAMPLES[type]]),
  );
}

/** With this server's address, and a request that means something in this policy. */
export async function snippets({ engine, policy, now }: Model) {
  const origin = await requestedOrigin();
  const query = openingQuery(engine, parseSimulatorQuery(new URLSearchParams()), now);
  const request = query ? requestOfQuery(query, engine.graph.vocabulary, defaultSubjectType(policy)) : PLACEHOLDER;
  const { subject, action, resource } = request;
  return (
    <div className="max-w-4xl space-y-4">
      <p>
        Create a key with the scope “decide”, and set <Code>FA_RBAC_API_KEY</Code> to it in the shell where you try
        these. Any AuthZEN 1.0 client can find its way from <Code>{origin}/.well-known/authzen-configuration</Code>.
      </p>
      <Card title="Ask for a decision" hint="Without ?explain=reason, the answer is the decision alone.">
        <Snippet
          isCode
          label="the curl command"
          text={curlCommand(`${origin}/access/v1/evaluation?explain=reason`, request)}
        />
      </Card>
      <Card
        title="The same from TypeScript"
        hint={
          <>
            Make the package with <Code>npm run pack:sdk</Code>, and install the file that it writes.{" "}
            <Code>fa-rbac types</Code> prints this policy&apos;s names as types for it.
          </>
        }
      >
        <Snippet isCode label="the TypeScript" text={decisionSample(origin, request)} />
      </Card>
      <Card title="Filter a list page" hint="One call gives a condition for your own table, however many rows it has.">
        <Snippet isCode label="the filter code" text={filterSample(origin, request, columnsNamedAlike(engine))} />
      </Card>
      <Card
        title="Guard a route"
        hint="It answers 403 for a denial, and 503 if it cannot ask. Use honoGuard for Hono, and nextGuard for Next."
      >
        <Snippet isCode label="the guard code" text={guardSample(origin, request)} />
      </Card>
      <Card
        title="Describe the object and the circumstances"
        hint="An object need not be stored. Rules read its properties as object.NAME, and the context as context.NAME."
      >
        <Snippet
          isCode
          label="the command with properties"
          text={curlCommand(`${origin}/access/v1/evaluation?explain=reason`, {
            subject,
            action,
            resource: { type: resource.type, id: "not-stored", properties: sampleValues(engine, "object") },
            context: sampleValues(engine, "context"),
          })}
        />
      </Card>
      <Card title="List what a user may do with an object">
        <Snippet
          isCode
          label="the search command"
          text={curlCommand(`${origin}/access/v1/search/action`, { ...request, action: undefined })}
        />
      </Card>
      <Card title="Ask several things at once">
        <Snippet
          isCode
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
