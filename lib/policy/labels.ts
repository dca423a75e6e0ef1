import { formatNumber, quote } from "../base/text/phrases";
import { entityOf, type Tally } from "./changes";
import { keyPartsOf, type Entities, type Kind } from "./model";
import type { FoldedChange } from "./renames/fold";
import { addressOf, withKey, type Address, type Rename } from "./renames/rename";

const LABELS: { [K in Kind]: (entity: Entities[K]) => string } = {
  settings: () => "the settings",
  attribute: ({ scope, name }) => `attribute ${scope}.${name}`,
  objectType: ({ name }) => `object type ${quote(name)}`,
  user: ({ id }) => `user ${quote(id)}`,
  object: ({ type, id }) => `object ${quote(id)} of type ${quote(type)}`,
  role: ({ layer, name }) => `${layer} role ${quote(name)}`,
  membership: ({ layer, role, user }) => `member ${quote(user)} of ${layer} role ${quote(role)}`,
  constraint: ({ name }) => `constraint ${quote(name)}`,
  delegation: ({ role, by, to }) => `delegation of ${quote(role)} by ${quote(by)} to ${quote(to)}`,
  test: ({ name }) => `test ${quote(name)}`,
};

export const labelOf = <K extends Kind>(kind: K, entity: Entities[K]) => LABELS[kind](entity);

export const KIND_NOUNS: Record<Kind, [singular: string, plural: string]> = {
  settings: ["settings", "settings"],
  attribute: ["attribute", "attributes"],
  objectType: ["object type", "object types"],
  user: ["user", "users"],
  object: ["object", "objects"],
  role: ["role", "roles"],
  membership: ["membership", "memberships"],
  constraint: ["constraint", "constraints"],
  delegation: ["delegation", "delegations"],
  test: ["test", "tests"],
};

/** One line for each kind, such as "users: 3 added, 1 removed". */
export function talliesInWords(tallies: Partial<Record<Kind, Tally | Record<string, number>>>): string[] {
  return Object.entries(tallies).map(([kind, tally]) => {
    const parts = Object.entries(tally)
      .filter(([, amount]) => amount > 0)
      .map(([verb, amount]) => `${formatNumber(amount)} ${verb}`);
    return `${KIND_NOUNS[kind as Kind][1]}: ${kind === "settings" ? "changed" : parts.join(", ")}`;
  });
}

export function labelOfAddress({ kind, key }: Address): string {
  if (kind === "operation") return `operation ${quote(key[1] ?? "")} of ${quote(key[0] ?? "")}`;
  return labelOf(kind, withKey(kind, {} as Entities[Kind], key));
}

export const renameInWords = (rename: Rename) => `${labelOfAddress(addressOf(rename))} to ${quote(rename.to)}`;

/** What follows "Renamed" or "Kept". */
export function labelOfMove(change: FoldedChange): string {
  const { kind, before, move } = change;
  const entity = entityOf(change);
  if (move !== "renamed" || !before) return `${labelOf(kind, entity)} through the rename`;
  return `${labelOf(kind, before)} to ${quote(keyPartsOf(kind, entity).at(-1) ?? "")}`;
}
