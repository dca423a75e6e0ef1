import { COMPARISONS, partsOf, type Builtin, type Expression, type Written } from "./expression";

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

const itemsOrItself = (side: Expression) => (side.kind === "call" && side.name === "list" ? side.args : [side]);

/** For each use of a built-in name in a comparison, alone or in a list, what stands on the other side. */
export function comparisonsWith(rule: Expression, builtin: Builtin): Expression[][] {
  const isBuiltin = (part: Expression) => part.kind === "builtin" && part.name === builtin;
  const facing = (side: Expression[], other: Expression[]) =>
    side.filter(isBuiltin).map(() => other.filter((part) => !isBuiltin(part)));
  return partsOf(rule).flatMap((part) => {
    if (part.kind !== "call" || !COMPARISONS.includes(part.name)) return [];
    const [left = [], right = []] = part.args.map(itemsOrItself);
    return [...facing(left, right), ...facing(right, left)];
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
