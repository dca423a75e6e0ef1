import { NO_VALUES, overlay, staticFacts } from "../../lib/engine/facts";
import { vocabularyOf } from "../../lib/rules/attributes";
import { checkRule } from "../../lib/rules/check";
import { compileExpression } from "../../lib/rules/compile";
import { MONDAY } from "./policies";

export const TYPES = {
  flag: "boolean",
  count: "integer",
  amount: "number",
  text: "string",
  items: "list",
  when: "timestamp",
  ip: "ip",
};

const plain = { dynamic: false, storeOnly: false };
export const VOCABULARY = vocabularyOf([
  ...Object.entries(TYPES).map(([name, type]) => ({ ...plain, scope: "context", name, type })),
  { ...plain, scope: "user", name: "grade", type: "integer" },
  { ...plain, scope: "user", name: "onCall", type: "boolean", dynamic: true },
  { ...plain, scope: "object", name: "ward", type: "string" },
]);

export function checked(source) {
  const { expression, problems } = checkRule(source, "object", VOCABULARY);
  if (problems) throw new Error(`${source}: ${problems[0].message}`);
  return expression;
}

export const factsWith = (context) => ({
  ...staticFacts("mina", NO_VALUES),
  now: MONDAY,
  context: overlay(VOCABULARY.context, NO_VALUES, context),
});

export const evaluateRule = (source, context = {}) => compileExpression(checked(source))(factsWith(context));
