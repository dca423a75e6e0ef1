import { PARAMETERS } from "@/lib/api/management/parameters";
import { scopeOf } from "@/lib/api/management/route";
import { ROUTES } from "@/lib/api/management/routes";
import { groupBy } from "@/lib/base/collections";
import type { Schema } from "@/lib/policy/document/schemas";
import { Badge } from "../ui/badge";
import { Card, Code, Facts } from "../ui/card";

const TONES = { GET: "neutral", PUT: "static", POST: "allow", DELETE: "deny" } as const;

/** A schema as a type, a few levels deep. */
function outline(schema: Schema, depth = 0): string {
  const {
    anyOf,
    enum: choices,
    items,
    properties,
    additionalProperties,
    required = [],
    type = "any",
    format,
  } = schema as Record<string, never>;
  if (anyOf) return (anyOf as Schema[]).map((option) => outline(option, depth)).join(" | ");
  if (choices) return (choices as string[]).map((choice) => JSON.stringify(choice)).join(" | ");
  if (items) return `[${outline(items, depth)}]`;
  if (depth < 2 && properties)
    return `{ ${Object.entries<Schema>(properties)
      .map(([name, part]) => `${name}${(required as string[]).includes(name) ? "" : "?"}: ${outline(part, depth + 1)}`)
      .join(", ")} }`;
  return depth < 2 && additionalProperties ? `{ NAME: ${outline(additionalProperties, depth + 1)} }` : (format ?? type);
}

export function ApiReference() {
  return (
    <div className="max-w-5xl space-y-4">
      <p>
        The management API, under <Code>/api/v1</Code>. It is made from the same definitions as{" "}
        <a className="link" href="/api/v1/openapi.json" download>
          the OpenAPI 3.1 description
        </a>
        . Errors are RFC 9457 problem documents.
      </p>
      {[...groupBy(ROUTES, ({ group }) => group)].map(([group, routes]) => (
        <Card key={group} flush title={group}>
          <div className="divide-y">
            {routes.map((route) => {
              const { method, path, summary, parameters = [], takes, gives } = route;
              return (
                <details key={method + path}>
                  <summary className="flex flex-wrap items-baseline gap-x-3 px-4 py-2 -outline-offset-2! hover:bg-canvas">
                    <span className="w-16">
                      <Badge tone={TONES[method]}>{method}</Badge>
                    </span>
                    <Code>{path}</Code>
                    <span className="text-muted">{summary}</span>
                  </summary>
                  <div className="bg-canvas px-4 py-3">
                    <Facts
                      rows={[
                        ["Scope", scopeOf(route)],
                        ...parameters.map((name): [string, string] => [`?${name}`, PARAMETERS[name].description]),
                        takes && ["Takes", <Code key="takes">{outline(takes)}</Code>],
                        ["Gives", <Code key="gives">{outline(gives)}</Code>],
                      ]}
                    />
                  </div>
                </details>
              );
            })}
          </div>
        </Card>
      ))}
    </div>
  );
}
