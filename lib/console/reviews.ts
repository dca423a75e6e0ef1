import { capitalize, count, someInWords } from "../base/text/phrases";
import type { ItemView } from "../operations/schemas/reviews";
import { formatDay, periodInWords } from "../policy/time-words";

export const subjectOfItem = ({ userName, basis }: ItemView) =>
  userName ?? (basis === "everyone" ? "Everyone" : "Whoever matches the rule");

export const FEW_HOLDERS = 12;

/** How the role is held, as a sentence. */
export function basisInWords(item: ItemView, zone: string, mostNamed = FEW_HOLDERS): string {
  const { basis, lenderName, rule, periods, firstHolders = [], holderCount = 0 } = item;
  const holders =
    holderCount === 0
      ? "nobody"
      : `${count(holderCount, "person", "people")}: ${someInWords({ first: firstHolders.slice(0, mostNamed), total: holderCount })}`;
  if (basis === "everyone") return `Everyone holds it. That is ${holders}.`;
  if (basis === "rule") return `Held where ${rule}. That is ${holders}.`;
  const dates = periods.map((period) => periodInWords(period, zone) || "with no end").join(", and ");
  if (basis === "directory") return "A member of this group in the directory.";
  return `${basis === "delegation" ? `Lent by ${lenderName}` : "Assigned"} ${dates}.`;
}

export function grantInWords({ granted }: ItemView, zone: string): string | undefined {
  if (!granted) return undefined;
  const day = formatDay(granted.at, zone);
  return granted.note ? `${granted.note} Granted on ${day}.` : `Granted by ${granted.by} on ${day}.`;
}

/** Where it was never used, a flag says so. */
export function lastUseInWords({ lastUsedAt }: ItemView, zone: string, isLogged: boolean): string | undefined {
  if (lastUsedAt) return `Last used on ${formatDay(lastUsedAt, zone)}.`;
  return isLogged ? undefined : "Its use is not logged.";
}

/** A key's label names the person too, and shows that it was not their own click. */
export function decisionInWords({ decision, decided }: ItemView): string {
  if (!decision || !decided) return "Undecided";
  const { by, actor, isBulk } = decided;
  const who = by === undefined || actor.endsWith(` for ${by}`) ? actor : by;
  return `${capitalize(decision)}${isBulk ? " (in bulk)" : ""}, by ${who}`;
}
