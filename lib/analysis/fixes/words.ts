import { count, joinFew } from "../../base/text/phrases";
import type { Permission } from "../../policy/model";
import { UNCONDITIONAL } from "../access/ways";
import { objectsInWords } from "../impact/notes";
import type { SideEffects } from "./side-effects";
import type { Widening } from "./widening";

const MOST_NAMED = 8;

const inWords = ({ type, operation }: Permission) => `${operation} ${type}`;
const listOf = (permissions: Permission[]) => joinFew(permissions.map(inWords), MOST_NAMED);

function newObjectsInWords({ newlyReached, unstoredObjects }: Widening, { type, operation }: Permission): string {
  const stored = `${count(newlyReached.count, "other stored object")} (${objectsInWords(newlyReached, MOST_NAMED)})`;
  const unstored =
    unstoredObjects === "all" ? `every ${type} that is not stored` : `any matching ${type} that is not stored`;
  const opened = [newlyReached.count > 0 && stored, unstoredObjects !== "none" && unstored].filter(Boolean);
  if (opened.length === 0) return `It opens no other ${type}.`;
  return `It also lets the user ${operation} ${opened.join(", and ")}.`;
}

function knownObjectsInWords({ alreadyReached }: Widening, { operation }: Permission): string {
  const objects = `${count(alreadyReached.count, "stored object")} that the user could ${operation} already`;
  return `It adds times or contexts for ${objects} (${objectsInWords(alreadyReached, MOST_NAMED)}).`;
}

/** Where there are conditions, it ends in a colon, and they are to follow it. */
export function durationInWords({ conditions, newTimesOrContexts }: Widening): string {
  if (conditions === UNCONDITIONAL) return "It lasts beyond this request, and holds at any time and in any context.";
  return `It lasts beyond this request, ${newTimesOrContexts ? "and adds other times or contexts" : "whenever its conditions hold"}:`;
}

/** A sentence for each thing that a fix gives or takes besides the request. */
export function gainsAndLossesInWords(effects: SideEffects, requested: Permission): string[] {
  const { widening, alsoGrants, takesAway, otherUsers } = effects;
  if (!widening) return ["The policy stays as it is, so it grants nothing else."];
  const others = alsoGrants.filter(
    ({ type, operation }) => type !== requested.type || operation !== requested.operation,
  );
  return [
    newObjectsInWords(widening, requested),
    widening.alreadyReached.count > 0 && knownObjectsInWords(widening, requested),
    others.length > 0 && `It also grants or widens ${count(others.length, "other permission")}: ${listOf(others)}.`,
    otherUsers.length > 0 && `Through a delegation, it also gives access to ${joinFew(otherUsers, MOST_NAMED)}.`,
    takesAway.length > 0 && `It takes away or narrows ${count(takesAway.length, "permission")}: ${listOf(takesAway)}.`,
  ].filter((sentence) => sentence !== false);
}

/** All that a fix does besides allowing the request, for where its conditions cannot be drawn. */
export function sideEffectsInWords(effects: SideEffects, requested: Permission): string[] {
  const { widening } = effects;
  const sentences = gainsAndLossesInWords(effects, requested);
  if (!widening) return sentences;
  const conditions = widening.conditions === UNCONDITIONAL ? "" : ` ${widening.conditions}.`;
  return sentences.toSpliced(1, 0, durationInWords(widening) + conditions);
}
