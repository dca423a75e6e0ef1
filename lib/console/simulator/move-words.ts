import type { Move } from "../../analysis/fixes/moves";
import { own } from "../../base/json";
import { joinWords } from "../../base/text/phrases";
import type { User } from "../../policy/model";
import { formatClock, formatDay, formatWeekday, zoneLabel } from "../../policy/time-words";
import type { AttributeValue } from "../../rules/attributes";

function storingInWords(name: string, stored: AttributeValue | undefined, value: AttributeValue): string {
  const attribute = `the user's ${name}`;
  if (!Array.isArray(value))
    return stored === undefined ? `Set ${attribute} to ${value}` : `Change ${attribute} from ${stored} to ${value}`;
  const earlier = Array.isArray(stored) ? stored : [];
  const added = value.filter((item) => !earlier.includes(item));
  const removed = earlier.filter((item) => !value.includes(item));
  if (removed.length === 0) return `Add ${joinWords(added)} to ${attribute}`;
  if (added.length === 0) return `Remove ${joinWords(removed)} from ${attribute}`;
  return `Replace ${joinWords(removed)} with ${joinWords(added)} in ${attribute}`;
}

export function moveInWords(move: Move, zone: string, user: User | undefined): string {
  switch (move.kind) {
    case "wait":
      return `Wait until ${formatClock(move.at, zone)} on ${formatWeekday(move.at, zone)} ${formatDay(move.at, zone)} (${zoneLabel(zone)})`;
    case "send":
      if (move.within) return `Come from the network ${move.within}`;
      if (move.scope === "object") return `Ask about an object whose ${move.name} is ${JSON.stringify(move.value)}`;
      return `Send ${move.scope}.${move.name} as ${JSON.stringify(move.value)}`;
    case "omit":
      return `Leave out ${move.scope}.${move.name}`;
    case "activate":
      return `Use a session with ${joinWords(move.roles)} active`;
    case "enable":
      return user ? "Enable the user" : "Add the user";
    case "store":
      return storingInWords(move.name, own(user?.attributes, move.name), move.value);
    case "assign":
      return `Assign the ${move.layer} role ${move.name}`;
    case "revoke":
      return `Revoke the role ${move.name}`;
  }
}
