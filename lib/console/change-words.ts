import { isRecord, own, sameData } from "../base/json";
import { joinFew, quote } from "../base/text/phrases";
import { durationInWords } from "../policy/durations";
import { labelOf, labelOfMove } from "../policy/labels";
import { KEY_FIELDS, KINDS, type Entities, type Kind, type Period, type Requestable } from "../policy/model";
import type { FoldedChange } from "../policy/renames/fold";
import { termsInWords } from "../policy/requestable";
import { formatTime, periodInWords } from "../policy/time-words";
import type { Schedule } from "../rules/schedule";
import { scheduleInWords } from "../rules/words";

/** A change to the policy, an account or a key. */
export interface AnyChange {
  kind: string;
  before: object | null;
  after: object | null;
  move?: FoldedChange["move"];
}

export interface ChangeInWords {
  verb: "Added" | "Changed" | "Removed" | "Disabled" | "Enabled" | "Renamed" | "Kept";
  label: string;
  fields: { name: string; before?: string; after?: string }[];
}

/** The fields that the label has already told. */
const IN_LABEL: Record<string, string[]> = {
  ...KEY_FIELDS,
  webhook: ["id", "name"],
  account: ["id", "email"],
  key: ["id", "name"],
  request: ["id", "user", "role"],
  task: ["name"],
  review: ["id", "name"],
  reviewItem: ["id", "user", "role"],
};

const SETTINGS_LABELS: Record<string, string> = {
  decisionLog: "the decision log's settings",
  directorySettings: "the directory's settings",
};

const NESTED = ["attributes", "permissions", "guarded", "mapping"];
const MOST_ITEMS = 12;

/** Of requests, tasks and reviews. A user's attribute may have such a name too, and stays as it is. */
function readable(name: string, value: unknown, zone: string): unknown {
  if (name === "duration") return durationInWords(String(value));
  return ["from", "until", "completedAt", "due"].includes(name) ? formatTime(String(value), zone) : value;
}

function flatten(kind: string, entity: object | null, zone: string): Map<string, unknown> {
  const fields = Object.entries(entity ?? {}).filter(([name]) => !own(IN_LABEL, kind)?.includes(name));
  const flat = fields.flatMap(([name, value]): [string, unknown][] =>
    NESTED.includes(name) && isRecord(value)
      ? Object.entries(value).map(([key, item]) => [
          name === "attributes" ? key : `${name}: ${key}`,
          name === "attributes" && !Array.isArray(item) ? String(item) : item,
        ])
      : [[name, ["request", "task", "review"].includes(kind) ? readable(name, value, zone) : value]],
  );
  return new Map(
    flat.filter(
      ([, value]) =>
        value !== undefined && value !== null && value !== false && !(Array.isArray(value) && value.length === 0),
    ),
  );
}

function valueInWords(name: string, value: unknown, other: unknown, zone: string): string | undefined {
  if (value === undefined) return undefined;
  if (name === "periods" && Array.isArray(value) && isRecord(value[0]))
    return (value as Period[]).map((period) => periodInWords(period, zone) || "always").join("; ");
  if (name === "requestable" && isRecord(value)) return termsInWords(value as unknown as Requestable);
  if (name === "schedule" && isRecord(value))
    return [scheduleInWords(value as unknown as Schedule), value.timezone].filter(Boolean).join(" ");
  if (!Array.isArray(value))
    return typeof value === "object" ? JSON.stringify(value) : value === true ? "yes" : String(value);
  if (value.length <= MOST_ITEMS) return value.join(", ");
  // In a long list, what the other side lacks comes first.
  const shared = new Set(Array.isArray(other) ? other : []);
  return joinFew(
    value.toSorted((left, right) => Number(shared.has(left)) - Number(shared.has(right))).map(String),
    MOST_ITEMS,
  );
}

function verbOfEdit(was: Map<string, unknown>, is: Map<string, unknown>): ChangeInWords["verb"] {
  if (was.has("disabled") === is.has("disabled")) return "Changed";
  return is.has("disabled") ? "Disabled" : "Enabled";
}

function labelBesidePolicy(kind: string, entity: object): string {
  const { email, name = email, user = "", role = "" } = entity as Record<string, string | undefined>;
  if (kind === "request") return `request by ${quote(user)} for ${quote(role)}`;
  if (kind === "reviewItem") return `review item ${quote(role)}${user && ` for ${quote(user)}`}`;
  return name ? `${kind} ${quote(email ?? name)}` : (own(SETTINGS_LABELS, kind) ?? kind);
}

export function changeInWords(change: AnyChange, zone: string): ChangeInWords {
  const { kind, before, after, move } = change;
  const entity = (after ?? before) as Entities[Kind];
  const policyKind = KINDS.find((candidate) => candidate === kind);
  const was = flatten(kind, before, zone);
  const is = flatten(kind, after, zone);
  const words: ChangeInWords = {
    verb: !before ? "Added" : after ? verbOfEdit(was, is) : "Removed",
    label: policyKind ? labelOf(policyKind, entity) : labelBesidePolicy(kind, entity),
    fields: [...new Set([...was.keys(), ...is.keys()])]
      .filter((name) => !sameData(was.get(name), is.get(name)))
      .map((name) => ({
        name,
        before: valueInWords(name, was.get(name), is.get(name), zone),
        after: valueInWords(name, is.get(name), was.get(name), zone),
      })),
  };
  if (!move) return words;
  return { ...words, verb: move === "renamed" ? "Renamed" : "Kept", label: labelOfMove(change as FoldedChange) };
}
