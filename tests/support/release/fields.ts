const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

function* walk(value, path) {
  yield `${path}: ${typeOf(value)}`;
  if (typeOf(value) === "array") for (const item of value) yield* walk(item, `${path}[]`);
  if (typeOf(value) === "object")
    for (const [name, field] of Object.entries(value)) yield* walk(field, `${path}.${name}`);
}

/** Every field of a JSON value with its type, such as "$.items[].name: string". */
export const fieldsOf = (value) => [...new Set(walk(value, "$"))].sort();

export function missingFields(releasedFields, value) {
  const present = new Set(fieldsOf(value));
  return releasedFields.filter((field) => !present.has(field));
}
