/**
 * Each management route's path, query, body and answer. The build replaces this declaration with one that
 * scripts/route-types.ts generates from the OpenAPI description, so a new route is typed without work here.
 */
export type paths = Record<string, Record<"get" | "put" | "post" | "delete", RouteShape>>;

interface RouteShape {
  parameters: { path?: Record<string, string>; query?: Record<string, unknown> };
  requestBody?: { content: { "application/json": unknown } };
  responses: { 200: { content: { "application/json": unknown } } };
}
