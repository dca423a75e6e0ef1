import { LAYERS, type Layer, type Scope } from "../../rules/attributes";
import { joinKey, KEY_FIELDS, type Kind } from "../model";

/** In a plan a rename is a deletion and a creation. This says that the two are one thing. */
export type Rename = { from: string; to: string } & (
  | { kind: "user" | `${Layer}Role` | "objectType" | "constraint" | "test" }
  | { kind: "operation" | "object"; type: string }
  | { kind: "attribute"; scope: Scope }
);

/** Names one entity, or one operation of an object type. */
export interface Address {
  kind: Kind | "operation";
  key: string[];
}

export const idOfAddress = ({ kind, key }: Address) => joinKey(kind, ...key);

export const inverseOf = (rename: Rename): Rename => ({ ...rename, from: rename.to, to: rename.from });

/** Where the renamed thing is under a name: by default its old one. */
export function addressOf(rename: Rename, name = rename.from): Address {
  if ("type" in rename) return { kind: rename.kind, key: [rename.type, name] };
  if ("scope" in rename) return { kind: rename.kind, key: [rename.scope, name] };
  const layer = LAYERS.find((candidate) => rename.kind === `${candidate}Role`);
  return layer ? { kind: "role", key: [layer, name] } : { kind: rename.kind as Kind, key: [name] };
}

/** Only the last part of a key can change. */
export function renameOf({ kind, key }: Address, to: string): Rename {
  const [first = ""] = key;
  const names = { from: key.at(-1) ?? "", to };
  if (kind === "operation" || kind === "object") return { kind, type: first, ...names };
  if (kind === "attribute") return { kind, scope: first as Scope, ...names };
  return { kind: kind === "role" ? `${first}Role` : kind, ...names } as Rename;
}

/** The things whose names make up an address, each with the place of its name in the key. The thing itself is last. */
export function partsOfAddress(address: Address): { address: Address; at: number }[] {
  const { kind, key } = address;
  const part = (partKind: Kind, at: number, ...prefix: string[]) => ({
    address: { kind: partKind, key: [...prefix, key[at] ?? ""] },
    at,
  });
  const itself = { address, at: key.length - 1 };
  if (kind === "membership") return [part("role", 1, key[0] ?? ""), part("user", 2), itself];
  if (kind === "delegation") return [part("role", 0, "static"), part("user", 1), part("user", 2), itself];
  return kind === "object" || kind === "operation" ? [part("objectType", 0), itself] : [itself];
}

/** The very same address, if the rename does not reach it. */
export function addressAfter(address: Address, rename: Rename): Address {
  const renamed = idOfAddress(addressOf(rename));
  const places = partsOfAddress(address).filter((part) => idOfAddress(part.address) === renamed);
  if (places.length === 0) return address;
  const key = address.key.map((name, index) => (places.some(({ at }) => at === index) ? rename.to : name));
  return { kind: address.kind, key };
}

/** The same entity under another key. */
export function withKey<Entity extends object>(kind: Kind, entity: Entity, key: string[]): Entity {
  return { ...entity, ...Object.fromEntries(KEY_FIELDS[kind].map((field, index) => [field, key[index]])) };
}

/** Where each name ends up after some renames in order. They may swap two names, by way of a third. */
export function finalNames(renames: readonly Rename[], kind: Rename["kind"]): Map<string, string> {
  const firstNames = new Map<string, string>();
  const given = new Set<string>();
  for (const { from, to } of renames.filter((rename) => rename.kind === kind)) {
    const first = firstNames.get(from) ?? (given.has(from) ? undefined : from);
    firstNames.delete(from);
    given.add(from);
    if (first !== undefined) firstNames.set(to, first);
  }
  return new Map([...firstNames].filter(([last, first]) => last !== first).map(([last, first]) => [first, last]));
}
