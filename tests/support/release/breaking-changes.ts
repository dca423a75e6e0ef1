// Compares two OpenAPI descriptions by what they mean, so that a schema may be rewritten with $ref, allOf, anyOf,
// oneOf or a list of types. Anything may be added, and an opaque object may be spelled out.

const METHODS = ["get", "put", "post", "delete", "patch", "head", "options"];

const unique = (items) => [...new Set(items)];
const allOf = (left, right) => (left && right ? { allOf: [left, right] } : (left ?? right));
const common = (left, right) => (left && right ? left.filter((item) => right.includes(item)) : (left ?? right));

function resolve(description, node) {
  if (!node?.$ref) return node;
  const steps = node.$ref.split("/").slice(1);
  const target = steps.reduce((at, step) => at?.[step.replaceAll("~1", "/").replaceAll("~0", "~")], description);
  if (target === undefined) throw new Error(`${node.$ref} refers to nothing.`);
  return target;
}

function bothShapes(left, right) {
  const names = unique([...Object.keys(left.fields), ...Object.keys(right.fields)]);
  return {
    types: common(left.types, right.types),
    values: common(left.values, right.values),
    required: [...left.required, ...right.required],
    fields: Object.fromEntries(names.map((name) => [name, allOf(left.fields[name], right.fields[name])])),
    items: allOf(left.items, right.items),
    entries: allOf(left.entries, right.entries),
  };
}

/** The alternatives that a schema allows, each free of references and combinators. Absent types or values mean any. */
function shapesOf(description, schema) {
  if (schema === false) return [];
  const shapesOfPart = (part) => shapesOf(description, part);
  const own = {
    // Every integer is a number.
    types: schema.type && [schema.type].flat().flatMap((type) => (type === "number" ? [type, "integer"] : type)),
    values: schema.const === undefined ? schema.enum : [schema.const],
    required: schema.required ?? [],
    fields: schema.properties ?? {},
    items: schema.items,
    entries: schema.additionalProperties || undefined,
  };
  const demands = [
    ...(schema.$ref ? [shapesOfPart(resolve(description, schema))] : []),
    ...(schema.allOf ?? []).map(shapesOfPart),
    ...[schema.anyOf, schema.oneOf].filter(Boolean).map((choices) => choices.flatMap(shapesOfPart)),
  ];
  return demands.reduce(
    (shapes, choices) => shapes.flatMap((shape) => choices.map((choice) => bothShapes(shape, choice))),
    [own],
  );
}

const allows = (shape, type) => shape.types?.includes(type) ?? true;
const typeOf = (value) => (value === null ? "null" : Number.isInteger(value) ? "integer" : typeof value);
const accepts = (shape, value) => allows(shape, typeOf(value)) && (shape.values?.includes(value) ?? true);
const partsOf = (shapes, pick) => shapes.flatMap(pick).filter(Boolean);

function* refusedInputs(before, after, place) {
  for (const type of unique(partsOf(before, (shape) => shape.types)))
    if (!after.some((shape) => allows(shape, type))) yield `${place} no longer takes the type ${type}`;
  for (const value of unique(before.flatMap((shape) => shape.values ?? [])))
    if (!after.some((shape) => accepts(shape, value))) yield `${place} no longer takes ${JSON.stringify(value)}`;

  // An opaque object promised nothing about its fields.
  for (const { required } of before.filter((shape) => Object.keys(shape.fields).length > 0)) {
    const [fewest = []] = after
      .filter((shape) => allows(shape, "object"))
      .map((shape) => shape.required.filter((name) => !required.includes(name)))
      .sort((left, right) => left.length - right.length);
    for (const name of fewest) yield `${place}.${name} is newly required`;
  }
}

function* changedOutputs(before, after, place) {
  const types = partsOf(before, (shape) => shape.types).filter((type) => type !== "null");
  if (types.length > 0 && !types.some((type) => after.some((shape) => allows(shape, type))))
    yield `${place} has another type`;
}

/** `olds` and `news` are all the schemas that may stand at this place. */
function* schemaBreaks(sides, breaksOf, olds, news, place, above = []) {
  // A schema may contain itself.
  const pair = JSON.stringify([olds, news]);
  if (olds.length === 0 || above.includes(pair)) return;
  if (news.length === 0) return yield `${place} is gone`;

  const before = olds.flatMap((schema) => shapesOf(sides.released, schema));
  const after = news.flatMap((schema) => shapesOf(sides.current, schema));
  yield* breaksOf(before, after, place);

  const below = (step, pickOld, pickNew = pickOld) =>
    schemaBreaks(sides, breaksOf, partsOf(before, pickOld), partsOf(after, pickNew), place + step, [...above, pair]);
  for (const name of unique(before.flatMap((shape) => Object.keys(shape.fields))))
    yield* below(`.${name}`, (shape) => shape.fields[name]);
  yield* below("[]", (shape) => shape.items);
  // A map may come to name its keys.
  yield* below(
    ".*",
    (shape) => shape.entries,
    (shape) => shape.entries ?? Object.values(shape.fields),
  );
}

function* contentBreaks(sides, breaksOf, before, after, place) {
  for (const [mediaType, { schema = {} }] of Object.entries(before?.content ?? {})) {
    const kept = after?.content?.[mediaType];
    yield* schemaBreaks(sides, breaksOf, [schema], kept ? [kept.schema ?? {}] : [], `${place} (${mediaType})`);
  }
}

function operationsOf(description) {
  const operations = new Map();
  for (const [path, item] of Object.entries(description.paths)) {
    for (const method of METHODS.filter((name) => item[name])) {
      const { operationId, security = description.security, parameters = [], requestBody, responses } = item[method];
      const allParameters = [...(item.parameters ?? []), ...parameters].map((each) => resolve(description, each));
      operations.set(`${method.toUpperCase()} ${path}`, {
        operationId,
        scopes: JSON.stringify(security?.map((requirement) => Object.values(requirement).flat().sort())),
        parameters: new Map(allParameters.map((each) => [`${each.in} parameter ${each.name}`, each])),
        body: resolve(description, requestBody),
        responses: new Map(Object.entries(responses).map(([status, each]) => [status, resolve(description, each)])),
      });
    }
  }
  return operations;
}

/** A body with a required field was needed all along, whether or not the description said so. */
const needsBody = (description, body) =>
  body?.required ||
  Object.values(body?.content ?? {}).some(({ schema = {} }) =>
    shapesOf(description, schema).every(({ required }) => required.length > 0),
  );

function* operationBreaks(sides, before, after) {
  if (after.operationId !== before.operationId) yield `operationId ${before.operationId} is gone`;
  if (after.scopes !== before.scopes) yield `scope changed from ${before.scopes} to ${after.scopes}`;

  for (const [name, { schema }] of before.parameters) {
    const kept = after.parameters.get(name);
    yield* schemaBreaks(sides, refusedInputs, [schema], kept ? [kept.schema] : [], name);
  }
  for (const [name, { required }] of after.parameters)
    if (required && !before.parameters.get(name)?.required) yield `${name} is newly required`;

  yield* contentBreaks(sides, refusedInputs, before.body, after.body, "request");
  if (after.body?.required && !needsBody(sides.released, before.body)) yield "a body is newly required";

  for (const [status, response] of before.responses) {
    const kept = after.responses.get(status);
    if (!kept) {
      yield `response ${status} is gone`;
      continue;
    }
    yield* contentBreaks(sides, changedOutputs, response, kept, `response ${status}`);
    for (const header of Object.keys(response.headers ?? {}))
      if (!kept.headers?.[header]) yield `response ${status} header ${header} is gone`;
  }
}

/** One line for each thing that a client of the released API could rely on, and cannot any more. */
export function breakingChanges(released, current) {
  const currentOperations = operationsOf(current);
  return [...operationsOf(released)].flatMap(([route, before]) => {
    const after = currentOperations.get(route);
    if (!after) return `${route} is gone`;
    return unique(operationBreaks({ released, current }, before, after)).map((line) => `${route}: ${line}`);
  });
}
