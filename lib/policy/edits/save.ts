import { groupBy, reach } from "../../base/collections";
import { fingerprint } from "../../base/fingerprint";
import { isEmptyRecord, isRecord } from "../../base/json";
import { capitalize, joinFew, quote } from "../../base/text/phrases";
import { LAYERS, SCOPES } from "../../rules/attributes";
import { Field } from "../document/field";
import { readAttribute, readObject, readObjectType, readSettings, readUser } from "../document/read-declarations";
import { readConstraint, readMember, readPeriod, readRole } from "../document/read-roles";
import { readTest } from "../document/read-test";
import { writeEntity } from "../document/write";
import { labelOf } from "../labels";
import {
  findRole,
  joinKey,
  KEY_FIELDS,
  keyOf,
  listedPermissions,
  NARROWING_LAYERS,
  rolesOf,
  settingsOf,
  type Delegation,
  type Entities,
  type Kind,
  type ObjectType,
  type Role,
} from "../model";
import type { Faults } from "../problems";
import { isOwner, ownerCannotBorrow } from "../requestable";
import { followOperation, followRename } from "./follow";
import { editError, type Workspace } from "./workspace";

/** Makes or changes one entity. */
export interface Save {
  action: "save";
  kind: Kind;
  /** The parts of its key: a role's are its layer and its name. */
  key: string[];
  /** Its key until now, which differs in a rename. Null where it must be new, and absent where it may be either. */
  was?: string[] | null;
  /** The version that was edited. The save is refused if someone has changed it since. */
  version?: string;
  /** As a policy document writes it. */
  body: unknown;
  /** For an object type: pairs of an old name and a new one. */
  renamedOperations?: [string, string][];
  /** Goes ahead with a rename that might change a decision. */
  confirmRename?: boolean;
}

export const versionOf = (entity: object) => fingerprint(entity);

/** Gives the entity that was saved, unless its faults are such that there is none. */
export function save(space: Workspace, edit: Save, faults: Faults): object | undefined {
  const { kind, was = edit.key } = edit;
  const stored = was === null ? undefined : space.find(kind, joinKey(...was));
  if (edit.was && !stored) throw editError("not_found", "Someone has deleted or renamed this since you opened it.");
  if (edit.version !== undefined && edit.version !== (stored && versionOf(stored))) {
    throw editError(
      "stale",
      stored
        ? `${capitalize(labelOf(kind, stored))} has been changed by someone else since you opened it.`
        : "It is not there.",
    );
  }
  const entity = read(space, withContent(edit, stored), faults, stored);
  if (!entity) return undefined;

  const isRenamed = stored !== undefined && keyOf(kind, stored) !== keyOf(kind, entity);
  if (
    isRenamed &&
    (kind === "membership" || kind === "delegation" || was!.slice(0, -1).join() !== edit.key.slice(0, -1).join())
  ) {
    throw editError("invalid", `Only the ${KEY_FIELDS[kind].at(-1)} can change.`, KEY_FIELDS[kind][0]);
  }
  if (kind === "objectType" && stored)
    followOperations(space, stored as ObjectType, entity as ObjectType, edit.renamedOperations ?? []);
  if (isRenamed) space.remove(kind, stored);
  if (stored && !isRenamed) space.put(kind, entity);
  else space.add(kind, entity, KEY_FIELDS[kind].at(-1)!);
  if (isRenamed) followRename(space, kind, stored, entity);
  return space.find(kind, keyOf(kind, entity));
}

/** A rename that brings no new content keeps all of the old. */
function withContent(edit: Save, stored: Entities[Kind] | undefined): Save {
  const { kind, key, was, body } = edit;
  if (!stored || !was) return edit;
  const isRenamed = keyOf(kind, stored) !== joinKey(...key);
  const bringsNothing = body === undefined || (isRenamed && isEmptyRecord(body));
  return bringsNothing ? { ...edit, body: writeEntity(kind, stored) } : edit;
}

function read(
  space: Workspace,
  { kind, key, body }: Save,
  faults: Faults,
  stored: Entities[Kind] | undefined,
): Entities[Kind] | undefined {
  const named = Object.fromEntries(KEY_FIELDS[kind].map((field, index) => [field, key[index]]));
  const keys = new Field(named, faults).fields(KEY_FIELDS[kind]);
  const name = (field: string) => keys.require(field)?.name() ?? "";
  const layer = () => keys.require("layer")?.oneOf(LAYERS) ?? "static";
  const field = new Field(body, faults);
  const withKey = () => new Field(isRecord(body) ? { ...body, ...named } : body, faults);
  const periods = (mustEnd: boolean) =>
    (field.fields(["periods"]).require("periods")?.filledList("Give at least one period.") ?? []).map((period) => {
      const fields = period.fields(["from", "until"]);
      if (mustEnd) fields.require("until");
      return readPeriod(fields);
    });
  switch (kind) {
    case "settings":
      return readSettings(field, settingsOf(space.policy));
    case "attribute":
      return readAttribute(
        field,
        keys.require("scope")?.oneOf(SCOPES) ?? "user",
        name("name"),
        undefined,
        keys.get("name"),
      );
    case "objectType": {
      const type = readObjectType(field, name("name"));
      return stored && isRecord(body) && body.guarded === undefined ? withGuardsOf(stored as ObjectType, type) : type;
    }
    case "user":
      return readUser(withKey());
    case "object":
      return readObject(withKey());
    case "role": {
      const { role, members } = readRole(field, layer(), name("name"));
      if (isRecord(body) && body.members !== undefined)
        replaceMembers(space, (stored as Role | undefined) ?? role, members);
      return role;
    }
    case "membership":
      return { layer: layer(), role: name("role"), user: name("user"), periods: periods(false) };
    case "constraint":
      return readConstraint(field, name("name"));
    case "delegation": {
      const delegation = { role: name("role"), by: name("by"), to: name("to"), periods: periods(true) };
      refuseOwnedJuniors(space, delegation, faults);
      return delegation;
    }
    case "test":
      return readTest(withKey(), "");
  }
}

/** A lent role brings its juniors. The role itself is checked wherever a delegation comes from. */
function refuseOwnedJuniors({ view }: Workspace, { role, to }: Delegation, faults: Faults): void {
  const juniorsOf = (name: string) => findRole(view, "static", name)?.inherits ?? [];
  for (const name of reach(juniorsOf(role), juniorsOf)) {
    const junior = findRole(view, "static", name);
    if (junior && isOwner(junior, to))
      faults.add({ path: ["to"], message: `${ownerCannotBorrow(to, name)} ${quote(role)} would bring it along.` });
  }
}

/** Guards that a save does not mention stay, and a new operation starts with those of its siblings. */
function withGuardsOf(stored: ObjectType, type: ObjectType): ObjectType {
  const guards = (kept: string[]) =>
    type.operations.filter((name) => (stored.operations.includes(name) ? kept.includes(name) : kept.length > 0));
  return { ...type, guarded: { dynamic: guards(stored.guarded.dynamic), object: guards(stored.guarded.object) } };
}

function replaceMembers(space: Workspace, { layer, name }: Role, fields: Field[]): void {
  space.revise("membership", (member) => (member.layer === layer && member.role === name ? null : member));
  for (const [user, listed] of groupBy(
    fields.flatMap((field) => readMember(field, layer, name) ?? []),
    ({ user }) => user,
  )) {
    space.put("membership", { layer, role: name, user, periods: listed.flatMap(({ periods }) => periods) });
  }
}

function followOperations(space: Workspace, stored: ObjectType, saved: ObjectType, renamed: [string, string][]): void {
  const had = new Set(stored.operations);
  const has = new Set(saved.operations);
  const renames = new Map(renamed.filter(([from, to]) => from !== to && had.has(from) && has.has(to)));
  for (const [from, to] of renames) {
    if (had.has(to))
      throw editError(
        "invalid",
        `${quote(from)} cannot take the name ${quote(to)} while that is in use. Do it in two steps.`,
        "operations",
      );
  }
  for (const operation of had)
    if (renames.has(operation) || !has.has(operation))
      followOperation(space, stored.name, operation, renames.get(operation));

  for (const layer of NARROWING_LAYERS) {
    const lifted = stored.guarded[layer].filter(
      (old) =>
        has.has(renames.get(old) ?? old) &&
        !saved.guarded[layer].some((name) => name === "*" || name === (renames.get(old) ?? old)),
    );
    for (const operation of lifted) {
      const listers = rolesOf(space.policy, layer).filter((role) =>
        listedPermissions(space.policy, role).some(
          (listed) => listed.type === stored.name && listed.operation === operation,
        ),
      );
      if (listers.length === 0) continue;
      throw editError(
        "invalid",
        `The ${layer} guard on ${quote(operation)} stays for as long as a role lists it: ${joinFew(listers.map(({ name }) => name))}.`,
        "guarded",
      );
    }
  }
}
