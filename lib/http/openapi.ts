// As much of OpenAPI 3.1 as we write. The API makes the description, and the console's reference shows it.

export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: readonly unknown[];
  const?: unknown;
  minimum?: number;
  maximum?: number;
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: readonly string[];
  additionalProperties?: boolean | JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  [keyword: string]: unknown;
}

export interface DescribedParameter {
  name: string;
  in: "path" | "query" | "header";
  required?: boolean;
  description?: string;
  schema: JsonSchema;
}

export type DescribedContent = Record<string, { schema: JsonSchema }>;

export interface DescribedRoute {
  operationId: string;
  tags: string[];
  summary: string;
  security: { apiKey: string[] }[];
  parameters: DescribedParameter[];
  requestBody?: { content: DescribedContent };
  responses: Record<string, { description: string; headers?: object; content: DescribedContent }>;
}

export interface ApiDescription {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: { url: string }[];
  /** By path, and then by method. */
  paths: Record<string, Record<string, DescribedRoute>>;
  components: { securitySchemes: object; schemas: Record<string, JsonSchema> };
}

export const COMPONENT_PREFIX = "#/components/schemas/";
