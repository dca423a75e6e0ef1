import { describeSent, TYPE_IN_WORDS } from "../rules/attributes";
import { isInstant, parseInstant } from "../rules/instant";
import type { Circumstances } from "./request";

/** Reads an untrusted `at` and `activeRoles`, or says what is wrong with them. */
export function readCircumstances({
  at,
  activeRoles,
}: {
  at?: unknown;
  activeRoles?: unknown;
}): Circumstances | string {
  const instant = typeof at === "string" ? parseInstant(at) : at instanceof Date ? at.getTime() : at;
  if (at !== undefined && !(typeof instant === "number" && isInstant(instant))) {
    return `at must be ${TYPE_IN_WORDS.timestamp}, not ${describeSent(at)}.`;
  }
  if (
    activeRoles !== undefined &&
    !(Array.isArray(activeRoles) && activeRoles.every((name) => typeof name === "string"))
  ) {
    return "activeRoles must be a list of role names.";
  }
  return { at: instant as number | undefined, activeRoles };
}
