import { ChevronRight } from "lucide-react";
import { groupBy } from "@/lib/base/collections";
import {
  COMPONENT_PREFIX,
  type ApiDescription,
  type DescribedContent,
  type DescribedRoute,
  type JsonSchema,
} from "@/lib/http/openapi";
import { Badge } from "../ui/badge";
import { Card, Code, Facts } from "../ui/card";

type Schemas = ApiDescription["components"]["schemas"];

const TONES = { get: "neutral", put: "static", post: "allow", delete: "deny" } as const;
const DEEPEST = 2;
const MOST_ON_A_LINE = 3;

/** A schema as a type, a few levels deep. A named one inside it is given by its name. */
function outline(schemas: Schemas, schema: JsonSchema, depth = 0): string {
  const { $ref, enum: choices, items, properties, additionalProperties, required = [] } = schema;
  if ($ref) {
    const name = $ref.slice(COMPONENT_PREFIX.length);
    return depth === 0 ? outline(schemas, schemas[name] ?? {}) : name;
  }
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.map((option) => outline(schemas, option, depth && DEEPEST)).join(" | ");
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(" | ");
  if ("const" in schema) return JSON.stringify(schema.const);
  if (items) return `[${outline(schemas, items, depth)}]`;
  if (depth < DEEPEST && properties) {
    const fields = Object.entries(properties).map(
      ([name, part]) => `${name}${required.includes(name) ? "" : "?"}: ${outline(schemas, part, depth + 1)}`,
    );
    return depth === 0 && fields.length > MOST_ON_A_LINE
      ? `{\n  ${fields.join(",\n  ")}\n}`
      : `{ ${fields.join(", ")} }`;
  }
  if (depth < DEEPEST && typeof additionalProperties === "object")
    return `{ NAME: ${outline(schemas, additionalProperties, depth + 1)} }`;
  return schema.format ?? [schema.type ?? "any"].flat().join(" | ");
}

interface Entry {
  method: keyof typeof TONES;
  path: string;
  route: DescribedRoute;
}

function RouteDetails({ method, path, route, schemas }: Entry & { schemas: Schemas }) {
  const { summary, security, parameters, requestBody, responses } = route;
  const typeOf = (content: DescribedContent | undefined) => (
    <span className="whitespace-pre-wrap">
      <Code>{outline(schemas, content?.["application/json"]?.schema ?? {})}</Code>
    </span>
  );
  const inQuery = parameters.filter((parameter) => parameter.in === "query");
  return (
    <details className="group">
      <summary className="flex flex-wrap items-baseline gap-x-3 px-4 py-2 -outline-offset-2! hover:bg-canvas">
        <ChevronRight size={14} className="self-center text-muted group-open:rotate-90" aria-hidden />
        <span className="w-16">
          <Badge tone={TONES[method]}>{method.toUpperCase()}</Badge>
        </span>
        <Code>{path}</Code>
        <span className="text-muted">{summary}</span>
      </summary>
      <div className="bg-canvas px-4 py-3">
        <Facts
          rows={[
            ["Scope", security.flatMap(({ apiKey }) => apiKey).join(" or ")],
            ...inQuery.map(({ name, description = "" }): [string, string] => [`?${name}`, description]),
            requestBody && ["Request", typeOf(requestBody.content)],
            ["Response", typeOf((responses[200] ?? responses[201])?.content)],
          ]}
        />
      </div>
    </details>
  );
}

export function ApiReference({ description: { paths, components } }: { description: ApiDescription }) {
  const entries = Object.entries(paths).flatMap(([path, byMethod]) =>
    Object.entries(byMethod).map(([method, route]) => ({ method, path, route }) as Entry),
  );
  return (
    <div className="max-w-5xl space-y-4">
      <p>
        The management API, under <Code>/api/v1</Code>, as given by{" "}
        <a className="link" href="/api/v1/openapi.json" download>
          the OpenAPI 3.1 description
        </a>
        , which also defines the named types. Errors are RFC 9457 problem documents. For decisions, see Get started.
      </p>
      {[...groupBy(entries, ({ route }) => route.tags.join())].map(([group, ofGroup]) => (
        <Card key={group} flush title={group}>
          <div className="divide-y">
            {ofGroup.map((entry) => (
              <RouteDetails key={entry.route.operationId} {...entry} schemas={components.schemas} />
            ))}
          </div>
        </Card>
      ))}
    </div>
  );
}
