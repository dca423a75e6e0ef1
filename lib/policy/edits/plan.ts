import { groupBy } from "../../base/collections";
import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { nfc } from "../../base/text/unicode";
import type { Layer } from "../../rules/attributes";
import type { Plan } from "../changes";
import { Field } from "../document/field";
import { readPeriod } from "../document/read-roles";
import { addedGuards } from "../guards";
import {
  blankRole,
  joinKey,
  NARROWING_LAYERS,
  type Entities,
  type Kind,
  type Period,
  type Policy,
  type Role,
} from "../model";
import { Faults } from "../problems";
import { settleChanges } from "../settle";
import { followAttribute, followObjectType, followRole, followUser } from "./follow";
import { save, type Save } from "./save";
import { editError, Workspace } from "./workspace";

type RoleKey = Pick<Role, "layer" | "name">;

/** What a form, a button or a route of the management API asks for. */
export type Edit = (
  | Save
  | { action: "delete"; kind: Kind; keys: string[][] }
  /** Adds a period to each user's membership, of this role and of the others. */
  | { action: "assign"; layer: Layer; role: string; others?: RoleKey[]; users: string[]; period?: Period }
  /** Makes a user who is a member of these roles. */
  | { action: "onboard"; id: string; body: unknown; roles: RoleKey[] }
  /** Disables users, and withdraws the delegations by and to them. */
  | { action: "offboard"; users: string[]; removesRoles: boolean }
  | { action: "inherit"; layer: Layer; senior: string; junior: string; present: boolean }
  | { action: "disable"; users: string[]; disabled: boolean }
) & {
  /** Static roles whose holders keep what this edit guards for the first time. */
  keepOpenFor?: string[];
};

const LET_GO: { [K in Kind]?: (space: Workspace, entity: Entities[K]) => void } = {
  user: (space, { id }) => followUser(space, id),
  role: (space, { layer, name }) => followRole(space, layer, name),
  objectType: (space, { name }) => followObjectType(space, name),
  attribute: (space, attribute) => followAttribute(space, attribute),
  settings() {
    throw editError("invalid", "The settings cannot be deleted.");
  },
};

function remove<K extends Kind>(space: Workspace, kind: K, key: string[]): void {
  const entity = space.require(kind, ...key);
  space.remove(kind, entity);
  LET_GO[kind]?.(space, entity);
}

function assign(space: Workspace, user: string, roles: RoleKey[], period: Period): void {
  for (const { layer, name: role } of roles) {
    const stored = space.find("membership", joinKey(layer, role, user))?.periods ?? [];
    space.put("membership", { layer, role, user, periods: [...stored, period] });
  }
}

function offboard(space: Workspace, users: Set<string>, removesRoles: boolean): void {
  for (const id of users) space.put("user", { ...space.require("user", id), disabled: true });
  space.revise("delegation", (loan) => (users.has(loan.by) || users.has(loan.to) ? null : loan));
  if (removesRoles) space.revise("membership", (member) => (users.has(member.user) ? null : member));
}

/** Gives the entity whose fields an error's path should name. */
function perform(space: Workspace, edit: Edit, faults: Faults): object | undefined {
  switch (edit.action) {
    case "save":
      return save(space, edit, faults);
    case "delete":
      for (const key of edit.keys) remove(space, edit.kind, key);
      return undefined;
    case "assign": {
      const { layer, role, users } = edit;
      const period = readPeriod(new Field(edit.period, faults).fields(["from", "until"]));
      if (!role) faults.add({ path: ["role"], message: "Choose a role." });
      if (users.length === 0) faults.add({ path: ["users"], message: "Choose at least one user." });
      faults.throwIfAny();
      for (const user of users) assign(space, user, [{ layer, name: role }, ...(edit.others ?? [])], period);
      return undefined;
    }
    case "onboard": {
      const user = save(space, { action: "save", kind: "user", key: [edit.id], was: null, body: edit.body }, faults);
      faults.throwIfAny();
      assign(space, nfc(edit.id), edit.roles, {});
      return user;
    }
    case "offboard":
      offboard(space, new Set(edit.users), edit.removesRoles);
      return undefined;
    case "inherit": {
      const senior = space.require("role", edit.layer, edit.senior);
      const others = senior.inherits.filter((name) => name !== edit.junior);
      space.put("role", { ...senior, inherits: edit.present ? [...others, edit.junior] : others });
      return space.require("role", edit.layer, edit.senior);
    }
    case "disable":
      for (const id of edit.users) space.put("user", { ...space.require("user", id), disabled: edit.disabled });
      return undefined;
  }
}

/** A role with no conditions, paired with the chosen static roles, lets their holders through the new guards. */
function keepOpen(space: Workspace, plan: Plan, staticRoles: string[]): void {
  for (const layer of NARROWING_LAYERS) {
    const byType = groupBy(
      addedGuards(plan).filter((guard) => guard.layer === layer),
      ({ type }) => type,
    );
    if (byType.size === 0) continue;
    const stem = `${[...byType.keys()][0]!.slice(0, 200)}-kept-open`;
    let name = stem;
    for (let number = 2; space.find("role", joinKey(layer, name)); number++) name = `${stem}-${number}`;
    const permissions = Object.fromEntries(
      [...byType].map(([type, guards]) => [type, guards.map(({ operation }) => operation)]),
    );
    space.put("role", {
      ...blankRole(layer, name),
      description:
        "Keeps these permissions open. Whoever is eligible for it skips the conditions of every other role that lists them.",
      staticRoles,
      permissions,
    });
  }
}

/** The changes that an edit comes to, checked against this policy. Throws a PolicyError. */
export function planEdit(policy: Policy, edit: Edit): Plan {
  const space = new Workspace(policy);
  const faults = new Faults();
  const subject = perform(space, edit, faults);
  const isAssignment =
    edit.action === "assign" ||
    edit.action === "onboard" ||
    (edit.action === "save" &&
      (edit.kind === "membership" ||
        edit.kind === "delegation" ||
        (edit.kind === "role" && isRecord(edit.body) && "members" in edit.body)));
  const plan = () => ({
    changes: settleChanges(policy, space.changes, subject, faults),
    renames: space.renames,
    doubts: space.doubts,
    notices: space.notices,
    refuseConflicts: isAssignment,
  });
  if (edit.keepOpenFor?.length) keepOpen(space, plan(), edit.keepOpenFor);
  const planned = plan();
  if (edit.action === "save" && !edit.confirmRename) refuseDoubts(space.doubts);
  return planned;
}

export function refuseDoubts(places: string[]): void {
  if (places.length === 0) return;
  const remedy = "Change those first, or confirm the rename with confirmRename=true.";
  throw new Refusal("rename", `This rename might change decisions. ${places.join(" ")} ${remedy}`, { places });
}

/** For the log: "role.rename". */
export function actionOf(edit: Edit): string {
  if (edit.action === "delete") return `${edit.kind}.delete`;
  if (edit.action === "assign") return "membership.save";
  if (edit.action === "offboard") return "user.offboard";
  if (edit.action !== "save") return edit.action === "inherit" ? "role.save" : "user.save";
  return `${edit.kind}.${edit.was && joinKey(...edit.was) !== joinKey(...edit.key) ? "rename" : "save"}`;
}
