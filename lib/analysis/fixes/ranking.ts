import { groupBy } from "../../base/collections";
import type { Move } from "./moves";
import type { SideEffects } from "./side-effects";
import { EXTENTS } from "./widening";

interface Ranked extends SideEffects {
  moves: Move[];
  asksAboutAnotherObject: boolean;
}

const MOST_WITHOUT_STORING = 8;
const MOST_WITH_STORING = 3;

const isStoring = ({ kind }: Move) => kind === "store";

/** The weightiest first. */
function costsOf(fix: Ranked): number[] {
  const { widening, moves } = fix;
  return [
    // It opens nothing, but neither does it get the user the object that they asked for.
    Number(fix.asksAboutAnotherObject),
    Number(!fix.opensNothingElse),
    widening?.storedObjects ?? 0,
    EXTENTS.indexOf(widening?.unstoredObjects ?? "none"),
    fix.otherUsers.length,
    fix.alsoGrants.length,
    Number(widening?.newTimesOrContexts ?? false),
    fix.takesAway.length,
    moves.filter((move) => "scope" in move && move.scope === "object").length,
    moves.length,
    // An attribute is a fact, which others may rely on. A role that does the same is the plainer way.
    moves.filter(isStoring).length,
  ];
}

function narrowestFirst(left: Ranked, right: Ranked): number {
  const rightCosts = costsOf(right);
  const differences = costsOf(left).map((cost, index) => cost - (rightCosts[index] ?? 0));
  return differences.find((difference) => difference !== 0) ?? 0;
}

/** The same for fixes that differ only in how far they move a stored number. */
function outlineOf({ moves }: Ranked): string {
  const outlines = moves.map((move) =>
    JSON.stringify(move.kind === "store" && typeof move.value === "number" ? move.name : move),
  );
  return outlines.sort().join();
}

/** The narrowest few, in order. Attributes can be changed in many ways, which must not crowd out the other fixes. */
export function shortlist<Fix extends Ranked>(fixes: Fix[]): Fix[] {
  const ranked = fixes.toSorted(narrowestFirst);
  const distinct = [...groupBy(ranked, outlineOf).values()].flatMap((alike) => alike.slice(0, 1));
  const storing = distinct.filter(({ moves }) => moves.some(isStoring));
  const others = distinct.filter(({ moves }) => !moves.some(isStoring));
  return [...others.slice(0, MOST_WITHOUT_STORING), ...storing.slice(0, MOST_WITH_STORING)].sort(narrowestFirst);
}
