import { Refusal } from "../../base/refusal";
import { isStorable } from "../../base/text/unicode";
import type { DescribedParameter, JsonSchema } from "../../http/openapi";
import { parseInstant } from "../../rules/instant";
import { Components } from "./components";
import type { Route } from "./route";

const described = new WeakMap<Route, Map<string, DescribedParameter>>();

/** A route's query parameters, as its operation's input declares them. */
export function queryParametersOf(route: Route): Map<string, DescribedParameter> {
  const known = described.get(route);
  if (known) return known;
  const parameters = new Map<string, DescribedParameter>();
  for (const name of route.query ?? []) {
    const { description, ...schema } = new Components().describe(route.operation.input.shape[name], "input");
    parameters.set(name, { name, in: "query", schema, description });
  }
  described.set(route, parameters);
  return parameters;
}

/** Gives a parameter's text its type, or says what it should have been. */
function readValue(name: string, sent: string, { type, format, enum: choices, minimum = 0, maximum = 0 }: JsonSchema) {
  function need(isValid: boolean, expected: string): void {
    if (!isValid) throw new Refusal("unreadable", `${name} must be ${expected}.`);
  }
  if (type === "boolean") {
    need(sent === "true" || sent === "false", "true or false");
    return sent === "true";
  }
  if (type === "integer") {
    const number = /^\d+$/.test(sent) ? Number(sent) : NaN;
    need(number >= minimum && number <= maximum, `a whole number from ${minimum} to ${maximum}`);
    return number;
  }
  if (choices) need(choices.includes(sent), choices.join(" or "));
  if (format === "date-time") need(parseInstant(sent) !== undefined, "an RFC 3339 instant");
  need(isStorable(sent), "text without a NUL");
  return sent;
}

/** A misspelt dryRun must not turn into a real write, so unknown parameters and values are refused. */
export function readQuery(route: Route, queryText: string): Record<string, unknown> {
  const parameters = queryParametersOf(route);
  const values: Record<string, unknown> = {};
  for (const [name, sent] of new URLSearchParams(queryText)) {
    const parameter = parameters.get(name);
    if (!parameter) {
      const taken = [...parameters.keys()].join(", ") || "none";
      throw new Refusal("unreadable", `Unknown parameter ${JSON.stringify(name)}. This route takes ${taken}.`);
    }
    if (name in values) throw new Refusal("unreadable", `${name} must be given once.`);
    values[name] = readValue(name, sent, parameter.schema);
  }
  return values;
}
