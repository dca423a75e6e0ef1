import { partsOf, type Builtin, type Expression, type Written } from "./expression";

function replaced(source: string, places: Written[], replacement: (old: string) => string): string {
  return places
    .toSorted((left, right) => right.start - left.start)
    .reduce(
      (text, { start, end }) => text.slice(0, start) + replacement(text.slice(start, end)) + text.slice(end),
      source,
    );
}

/** The rule's text with one attribute renamed, and everything else as its author wrote it. */
export function withAttributeRenamed(
  source: string,
  rule: Expression,
  scope: string,
  from: string,
  to: string,
): string {
  const uses = partsOf(rule).filter(
    (part) => (part.kind === "attribute" || part.kind === "has") && part.scope === scope && part.name === from,
  );
  return replaced(
    source,
    uses.map(({ written }) => written!),
    (old) => (/["']/.test(old) ? JSON.stringify(to) : to),
  );
}

/** What a built-in name is compared with, by ==, != or in. */
export function comparedWith(rule: Expression, builtin: Builtin): Expression[] {
  const isBuiltin = (part: Expression) => part.kind === "builtin" && part.name === builtin;
  return partsOf(rule).flatMap((part) => {
    if (part.kind !== "call" || !["==", "!=", "in"].includes(part.name)) return [];
    const sides = part.args.flatMap((arg) => (arg.kind === "call" && arg.name === "list" ? arg.args : arg));
    return sides.some(isBuiltin) ? sides.filter((side) => !isBuiltin(side)) : [];
  });
}

/** The rule's text with other text in place of some of its literals. */
export function withLiteralsReplaced(source: string, literals: Expression[], text: string): string {
  return replaced(
    source,
    literals.flatMap(({ written }) => written ?? []),
    () => JSON.stringify(text),
  );
}
