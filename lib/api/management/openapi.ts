import { z } from "zod";
import manifest from "../../../package.json";
import { scopesGiving } from "../../auth/permissions";
import { sortedRecord } from "../../base/json";
import { capitalize } from "../../base/text/phrases";
import type { ApiDescription, DescribedParameter, DescribedRoute } from "../../http/openapi";
import { CONFLICT, GUARD } from "../../operations/schemas/access";
import { names } from "../../operations/schemas/basics";
import { Components } from "./components";
import { queryParametersOf } from "./query";
import { DOCUMENT_PARTS } from "./resources";
import { takesPreconditions, type Route } from "./route";
import { ROUTES } from "./routes/index";

const PROBLEM = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().optional().describe("The kind of refusal, such as clash, guards or stale."),
    errors: z
      .array(
        z
          .object({
            path: z.string(),
            message: z.string(),
            line: z.int().optional(),
            column: z.int().optional(),
            cycle: names.optional(),
          })
          .meta({ id: "ProblemPlace" }),
      )
      .optional(),
    field: z.string().optional().describe("The one field that is at fault."),
    liftedGuards: z.array(GUARD).optional(),
    conflicts: z.array(CONFLICT).optional(),
    places: names.optional().describe("Why a rename might change decisions."),
    notHeld: names.optional(),
  })
  .meta({ id: "Problem" });

const PRECONDITION_HEADERS: DescribedParameter[] = [
  {
    name: "If-Match",
    in: "header",
    schema: { type: "string" },
    description: "The ETag that was read. The answer is 412 if it has changed since.",
  },
  {
    name: "If-None-Match",
    in: "header",
    schema: { type: "string" },
    description: "With *, it is only created. The answer is 412 if it exists.",
  },
];

/** Such as getUsersById. Generated clients are named after these, so they never change. */
function operationIdOf({ method, path }: Route): string {
  const words = path.split(/[/-]/).map((word) => (word.startsWith("{") ? `By${capitalize(word.slice(1, -1))}` : word));
  return method.toLowerCase() + words.map(capitalize).join("");
}

function parametersOf(route: Route): DescribedParameter[] {
  const inPath = [...route.path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]): DescribedParameter => ({
    name,
    in: "path",
    required: true,
    schema: { type: "string" },
  }));
  return [...inPath, ...queryParametersOf(route).values(), ...(takesPreconditions(route) ? PRECONDITION_HEADERS : [])];
}

function describeRoute(route: Route, components: Components): DescribedRoute {
  const { operation, status = 200 } = route;
  function contentOf(
    { schema, mediaTypes = ["application/json"] }: NonNullable<Route["output"]>,
    io: "input" | "output",
  ) {
    return Object.fromEntries(mediaTypes.map((type) => [type, { schema: components.describe(schema, io) }]));
  }
  const scopes = scopesGiving(operation.permission);
  if (scopes.length === 0) throw new Error(`No key could call ${route.method} ${route.path}.`);
  const body = route.body ? { schema: route.body } : route.ownBody;
  return {
    operationId: operationIdOf(route),
    tags: [route.group],
    summary: route.summary,
    security: scopes.map((scope) => ({ apiKey: [scope] })),
    parameters: parametersOf(route),
    requestBody: body && { content: contentOf(body, "input") },
    responses: {
      [status]: {
        description: "Done.",
        headers: { "X-Policy-Revision": { schema: { type: "integer", minimum: 0 } } },
        content: contentOf(route.output ?? { schema: operation.output }, "output"),
      },
      default: {
        description: "An RFC 9457 problem document.",
        content: contentOf({ schema: PROBLEM, mediaTypes: ["application/problem+json"] }, "output"),
      },
    },
  };
}

function describeRoutes(): Pick<ApiDescription, "paths" | "components"> {
  const components = new Components();
  components.addDocumentParts(DOCUMENT_PARTS);
  const paths: ApiDescription["paths"] = {};
  for (const route of ROUTES)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: describeRoute(route, components) };
  const securitySchemes = { apiKey: { type: "http", scheme: "bearer" } };
  return { paths, components: { securitySchemes, schemas: sortedRecord(Object.entries(components.schemas)) } };
}

/** Made on first use, since it takes a while and anyone may ask for it. */
let routesDescribed: ReturnType<typeof describeRoutes> | undefined;

export function describeApi(origin: string): ApiDescription {
  routesDescribed ??= describeRoutes();
  return {
    openapi: "3.1.0",
    info: {
      title: "FA-RBAC management API",
      version: manifest.version,
      description: "Decisions are not here: they follow OpenID AuthZEN 1.0, under /access/v1.",
    },
    servers: [{ url: `${origin}/api/v1` }],
    ...routesDescribed,
  };
}
