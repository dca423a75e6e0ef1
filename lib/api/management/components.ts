import { z } from "zod";
import { isRecord, sameData } from "../../base/json";
import { COMPONENT_PREFIX, type JsonSchema } from "../../http/openapi";
import { isInProcess } from "../../operations/schemas/basics";
import type { Schema } from "../../policy/document/schemas";

/** Gives the JSON Schema of zod schemas, and gathers the named ones that they refer to. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = {};

  describe(schema: z.ZodType, io: "input" | "output"): JsonSchema {
    // Wrapped, so that a named schema comes back as a reference like any other.
    const wrapped = z.toJSONSchema(z.object({ schema }), { io, unrepresentable: "any", override: adjust });
    const { properties, $defs = {} } = JSON.parse(JSON.stringify(wrapped, pointAtComponents));
    for (const [name, definition] of Object.entries<JsonSchema>($defs)) this.add(name, definition);
    return properties.schema;
  }

  private add(name: string, schema: JsonSchema): void {
    const known = this.schemas[name];
    if (known && !sameData(known, schema)) throw new Error(`Two different schemas are named ${name}.`);
    this.schemas[name] = schema;
  }

  /** The parts of the policy document have JSON Schemas of their own. Each refers to the others by name. */
  addDocumentParts(parts: Record<string, Schema>): void {
    const names = new Map<unknown, string>(Object.entries(parts).map(([name, part]) => [part, name]));
    function referByName(key: string, value: unknown) {
      const name = key === "" ? undefined : names.get(value);
      return name === undefined ? value : { $ref: COMPONENT_PREFIX + name };
    }
    for (const [name, part] of Object.entries(parts)) this.add(name, JSON.parse(JSON.stringify(part, referByName)));
  }
}

function adjust({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodType; jsonSchema: z.core.JSONSchema.BaseSchema }) {
  if (zodSchema instanceof z.ZodDate) Object.assign(jsonSchema, { type: "string", format: "date-time" });
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (!(zodSchema instanceof z.ZodObject)) return;
  for (const [name, field] of Object.entries(zodSchema.shape)) {
    if (!isInProcess(field)) continue;
    delete jsonSchema.properties?.[name];
    jsonSchema.required = jsonSchema.required?.filter((required) => required !== name);
  }
}

function pointAtComponents(key: string, value: unknown): unknown {
  if (key === "$ref" && typeof value === "string") return value.replace("#/$defs/", COMPONENT_PREFIX);
  if (isRecord(value) && typeof value.documentPart === "string") return { $ref: COMPONENT_PREFIX + value.documentPart };
  return value;
}
