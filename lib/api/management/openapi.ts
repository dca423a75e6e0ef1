import manifest from "../../../package.json";
import { ANY_OBJECT, COUNT, DOCUMENT, listOf, TEXT, type Schema } from "../../policy/document/schemas";
import { PARAMETERS, WRITTEN } from "./parameters";
import { scopeOf, type Route } from "./route";
import { ROUTES } from "./routes";

const PROBLEM = {
  type: "object",
  required: ["type", "title", "status", "detail"],
  properties: { type: TEXT, title: TEXT, status: COUNT, detail: TEXT, code: TEXT, errors: listOf(ANY_OBJECT) },
};

const content = (schema: Schema) => ({
  "application/json": { schema },
  ...(schema === DOCUMENT && { "application/yaml": { schema } }),
});

function operationOf(route: Route) {
  const { method, path, group, summary, parameters = [], takes, gives, status = 200 } = route;
  const takesPreconditions = method !== "POST" && WRITTEN.every((name) => parameters.includes(name));
  return {
    operationId:
      method.toLowerCase() +
      path.replace(
        /[/-]\{?(\w)(\w*)\}?/g,
        (part, first, rest) => (part.includes("{") ? "By" : "") + first.toUpperCase() + rest,
      ),
    tags: [group],
    summary,
    security: [{ apiKey: [scopeOf(route)] }],
    parameters: [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: "path", required: true, schema: TEXT })),
      ...parameters.map((name) => ({ name, in: "query", ...PARAMETERS[name] })),
      ...(takesPreconditions
        ? [
            {
              name: "If-Match",
              in: "header",
              schema: TEXT,
              description: "The ETag that was read. The answer is 412 if it has changed since.",
            },
          ]
        : []),
    ],
    requestBody: takes && { content: content(takes) },
    responses: {
      [status]: { description: "Done.", headers: { "X-Policy-Revision": { schema: COUNT } }, content: content(gives) },
      default: {
        description: "An RFC 9457 problem document.",
        content: { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } },
      },
    },
  };
}

export function openApiDescription(origin: string) {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const route of ROUTES) (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route);
  return {
    openapi: "3.1.0",
    info: {
      title: "FA-RBAC management API",
      version: manifest.version,
      description: "Decisions are not here: they follow OpenID AuthZEN 1.0, under /access/v1.",
    },
    servers: [{ url: `${origin}/api/v1` }],
    paths,
    components: { securitySchemes: { apiKey: { type: "http", scheme: "bearer" } }, schemas: { Problem: PROBLEM } },
  };
}
