import Ajv from "ajv/dist/2020";

/** What a local $ref points at, if anything. */
export function targetOf(description, ref) {
  const keys = ref.split("/").slice(1);
  const unescaped = keys.map((key) => decodeURIComponent(key).replaceAll("~1", "/").replaceAll("~0", "~"));
  return unescaped.reduce((parent, key) => parent?.[key], description);
}

/** The OpenAPI description that a server gives, with its routes as a list. */
export async function describedApi(server) {
  const description = (await server.call("GET", "/api/v1/openapi.json")).json;
  const resolved = (part) => (part?.$ref ? targetOf(description, part.$ref) : part);
  const ajv = new Ajv({ strict: false, validateFormats: false, inlineRefs: false });
  ajv.addSchema({ components: description.components }, "openapi");

  function routeOf(path, method, operation) {
    const parameters = (operation.parameters ?? []).map(resolved);
    return {
      name: `${method} ${path}`,
      method,
      path,
      security: operation.security,
      queryNames: parameters.filter((parameter) => parameter.in === "query").map(({ name }) => name),
      takesBody: operation.requestBody !== undefined,
      successStatus: Number(Object.keys(operation.responses).find((status) => status.startsWith("2"))),
      responses: operation.responses,
    };
  }
  const routes = Object.entries(description.paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => routeOf(path, method.toUpperCase(), operation)),
  );

  function schemaOfAnswer(routeName, status, mediaType = "application/json") {
    const { responses } = routes.find(({ name }) => name === routeName);
    return resolved(responses[status] ?? responses.default)?.content?.[mediaType]?.schema;
  }

  /** How a reply differs from what is described, in words, or null. */
  function mismatchOf(routeName, { status, headers, json, text }) {
    const mediaType = headers.get("content-type").split(";")[0];
    const schema = schemaOfAnswer(routeName, status, mediaType);
    if (!schema) return `${status} as ${mediaType} is not described`;
    const standingAlone = JSON.parse(JSON.stringify(schema).replaceAll('"$ref":"#', '"$ref":"openapi#'));
    return ajv.validate(standingAlone, json ?? text) ? null : ajv.errorsText();
  }

  return { description, routes, schemaOfAnswer, mismatchOf };
}
