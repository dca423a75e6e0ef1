import { z } from "zod";
import { listedByKey } from "../../analysis/access/catalog";
import { Engine } from "../../engine/engine";
import { writeEntity } from "../../policy/document/write";
import { versionOf } from "../../policy/edits/save";
import { KIND_NOUNS } from "../../policy/labels";
import { joinKey, KEY_FIELDS, keyPartsOf, KINDS, type Entities, type Kind, type Policy } from "../../policy/model";
import { found } from "../kit/look-up";
import { hasPreconditions, requirePreconditions, type Preconditions } from "../kit/preconditions";
import { text } from "../schemas/basics";

// What the operations on one entity share: how it is named, found and written out.

export const ADDRESS_INPUT = {
  kind: z.enum(KINDS),
  /** The parts of its key: a role's are its layer and its name. */
  key: z.array(text),
};

interface EntityAddress {
  kind: Kind;
  key: string[];
}

export const hasPeriods = (kind: Kind) => kind === "membership" || kind === "delegation";

export const findEntity = (policy: Policy, { kind, key }: EntityAddress) => policy[kind].get(joinKey(...key));

export function nounOf({ kind, key }: EntityAddress): string {
  if (kind === "role") return `${key[0]} role`;
  return kind === "membership" ? "member" : KIND_NOUNS[kind][0];
}

export function requireEntity(policy: Policy, address: EntityAddress): Entities[Kind] {
  return found(findEntity(policy, address), nounOf(address), address.key.at(-1) ?? "");
}

/** For a member or a delegation, the role and the users must exist, though it need not. */
function requireOwners(policy: Policy, { kind, key }: EntityAddress): void {
  if (!hasPeriods(kind)) return;
  const [layer = "", role = "", ...users] = kind === "membership" ? key : ["static", ...key];
  requireEntity(policy, { kind: "role", key: [layer, role] });
  for (const user of users) requireEntity(policy, { kind: "user", key: [user] });
}

/** A role's covers its members, since a PUT of the role can replace them. */
export function entityTagOf(engine: Engine, address: EntityAddress): string | undefined {
  const entity = findEntity(engine.policy, address);
  if (!entity || address.kind !== "role") return entity && versionOf(entity);
  return versionOf([entity, listedByKey(engine, "membership", joinKey(...address.key, ""))]);
}

/** What must hold before anything is written to an address. */
export function requireWritable(engine: Engine, address: EntityAddress & Preconditions): void {
  requireOwners(engine.policy, address);
  if (hasPreconditions(address)) requirePreconditions(address, entityTagOf(engine, address), nounOf(address));
}

/** The fields that name an entity. A layer is left out, since each has a list of its own. */
export const namingFieldsOf = (kind: Kind) => KEY_FIELDS[kind].filter((field) => field !== "layer");

/** As a policy document writes it, with the fields that name it. */
export function describeEntity(kind: Kind, entity: Entities[Kind]): Record<string, unknown> {
  const parts = keyPartsOf(kind, entity);
  const naming = namingFieldsOf(kind).map((field) => [field, parts[KEY_FIELDS[kind].indexOf(field)]]);
  return { ...Object.fromEntries(naming), ...writeEntity(kind, entity) };
}
