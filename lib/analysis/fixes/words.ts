import { count, joinFew, someInWords } from "../../base/text/phrases";
import type { Permission } from "../../policy/model";
import type { SideEffects } from "./side-effects";
import type { Widening } from "./widening";

const MOST_NAMED = 8;

const inWords = ({ type, operation }: Permission) => `${operation} ${type}`;
const listOf = (permissions: Permission[]) => joinFew(permissions.map(inWords), MOST_NAMED);

function objectsInWords({ storedObjects, firstStoredObjects, unstoredObjects }: Widening, requested: Permission) {
  const { type, operation } = requested;
  const named = someInWords({ first: firstStoredObjects.slice(0, MOST_NAMED), total: storedObjects });
  const stored = `${count(storedObjects, "other stored object")} (${named})`;
  const unstored =
    unstoredObjects === "all" ? `every ${type} that is not stored` : `any matching ${type} that is not stored`;
  const opened = [storedObjects > 0 && stored, unstoredObjects !== "none" && unstored].filter(Boolean);
  if (opened.length === 0) return `It opens no other ${type}.`;
  return `It also lets the user ${operation} ${opened.join(", and ")}.`;
}

function timesInWords({ conditions, newTimesOrContexts }: Widening): string {
  if (conditions === "always") return "It lasts beyond this request, and holds at any time and in any context.";
  const reach = newTimesOrContexts ? "and adds other times or contexts" : "whenever its conditions hold";
  return `It lasts beyond this request, ${reach}: ${conditions}.`;
}

/** A sentence for each thing that a fix does besides allowing the request. */
export function sideEffectsInWords(effects: SideEffects, requested: Permission): string[] {
  const { widening, alsoGrants, takesAway, otherUsers } = effects;
  if (!widening) return ["The policy stays as it is, so it grants nothing else."];
  const others = alsoGrants.filter(
    ({ type, operation }) => type !== requested.type || operation !== requested.operation,
  );
  return [
    objectsInWords(widening, requested),
    timesInWords(widening),
    others.length > 0 && `It also grants or widens ${count(others.length, "other permission")}: ${listOf(others)}.`,
    otherUsers.length > 0 && `Through a delegation, it also gives access to ${joinFew(otherUsers, MOST_NAMED)}.`,
    takesAway.length > 0 && `It takes away or narrows ${count(takesAway.length, "permission")}: ${listOf(takesAway)}.`,
  ].filter((sentence) => sentence !== false);
}
