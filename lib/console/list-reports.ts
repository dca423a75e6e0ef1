import { attributesOf, listedRoles, listInSteps } from "../analysis/access/catalog";
import { holderCount, holderDetails, holdersOf } from "../analysis/access/role-holders";
import { permissionsOf } from "../analysis/access/ways";
import { Refusal } from "../base/refusal";
import type { Ground } from "../engine/trace";
import type { Cell } from "../formats/exported-table";
import { inSlices } from "../jobs/slices";
import { joinKey } from "../policy/model";
import { periodInWords } from "../policy/time-words";
import { LAYERS, type Layer } from "../rules/attributes";
import { formatInstant } from "../rules/instant";
import { scheduleInWords } from "../rules/words";
import {
  delegationListing,
  heldBy,
  memberListing,
  nodeOf,
  objectListing,
  plainValue,
  roleListing,
  stateOfDelegation,
  userListing,
} from "./listings";
import { recordsOf } from "./member-records";
import { select, steady, type Report } from "./report";

/** A row is made only when it is sent. */
function* rowsOf<Item>(items: readonly Item[], toRow: (item: Item) => Cell[]): Iterable<Cell[]> {
  for (const item of items) yield toRow(item);
}

const namesOf = (roles: readonly { name: string }[]) => roles.map(({ name }) => name).join("; ");

function layerIn(query: URLSearchParams): Layer {
  const layer = LAYERS.find((name) => name === query.get("layer"));
  if (!layer) throw new Refusal("not_found", "There is no such layer.");
  return layer;
}

const users: Report = async (model, query) => {
  const setting = await steady(model);
  const attributes = attributesOf(setting.engine, "user");
  const selected = await select(await inSlices(listInSteps(setting.engine, "user")), query, userListing(setting));
  return {
    columns: ["id", "name", "disabled", "rolesInForce", ...attributes.map(({ name }) => `user.${name}`)],
    rows: rowsOf(selected, (user) => [
      user.id,
      user.name,
      user.disabled,
      user.disabled ? "" : namesOf(heldBy(setting, user).kept),
      ...attributes.map((attribute) => plainValue(user.attributes, attribute)),
    ]),
  };
};

const objects: Report = async (model, query) => {
  const setting = await steady(model);
  const attributes = attributesOf(setting.engine, "object");
  const selected = await select(await inSlices(listInSteps(setting.engine, "object")), query, objectListing(setting));
  return {
    columns: ["type", "id", ...attributes.map(({ name }) => `object.${name}`)],
    rows: rowsOf(selected, (object) => [
      object.type,
      object.id,
      ...attributes.map((attribute) => plainValue(object.attributes, attribute)),
    ]),
  };
};

const roles: Report = async (model, query) => {
  const layer = layerIn(query);
  const setting = await steady(model);
  const { engine, now } = setting;
  await inSlices(engine.groupHoldersInSteps(now));
  const selected = await select(listedRoles(engine, layer), query, roleListing(setting));
  return {
    columns: ["layer", "name", "description", "rule", "schedule", "inherits", "ownPermissions", "holders"],
    rows: rowsOf(selected, (role) => [
      layer,
      role.name,
      role.description,
      role.rule,
      role.schedule && scheduleInWords(role.schedule),
      role.inherits.join("; "),
      permissionsOf(engine, nodeOf(setting, role))
        .map(({ operation, type }) => `${operation} ${type}`)
        .join("; "),
      layer === "static" ? holderCount(engine, nodeOf(setting, role), now) : undefined,
    ]),
  };
};

function groundInWords(ground: Ground, zone: string): string {
  if (ground.kind === "assigned") return `assigned, ${periodInWords(ground.period, zone)}`;
  if (ground.kind === "delegated") return `lent by ${ground.by}, ${periodInWords(ground.period, zone)}`;
  if (ground.kind === "inherited") return `through ${ground.senior}`;
  if (ground.kind === "paired") return `through ${ground.staticRole}`;
  return ground.kind === "rule" ? "by rule" : "everyone";
}

const members: Report = async (model, query) => {
  const layer = layerIn(query);
  const setting = await steady(model);
  const { engine, now } = setting;
  const node = engine.graph.roles[layer].get(query.get("role") ?? "");
  if (!node) throw new Refusal("not_found", "There is no such role.");
  await inSlices(engine.groupHoldersInSteps(now));
  const holders = await select(holdersOf(engine, node, now), query, memberListing(setting, node));
  const ids = holders.map(({ entry }) => entry.id);
  const records = await recordsOf({ ...model, engine }, node, ids);
  return {
    columns: ["role", "user", "name", "state", "why", ...(records ? ["assignedBy", "assignedAt", "lastUsed"] : [])],
    rows: rowsOf(holders, (holder) => {
      const { id, name, disabled } = holder.entry.user;
      const why = holderDetails(engine, holder, node, now).grounds.map((ground) => groundInWords(ground, model.zone));
      const cells = [node.name, id, name, disabled ? "not in force" : holder.state, why.join("; ")];
      if (!records) return cells;
      const grant = engine.policy.membership.has(joinKey(layer, node.name, id)) ? records.grants.get(id) : undefined;
      const times = [grant?.at, records.lastUses.get(id)].map((at) => at && formatInstant(at.getTime()));
      return [...cells, grant?.actor, ...times];
    }),
  };
};

const delegations: Report = async (model, query) => {
  const setting = await steady(model);
  const all = await inSlices(listInSteps(setting.engine, "delegation"));
  return {
    columns: ["role", "by", "to", "when", "state"],
    rows: rowsOf(await select(all, query, delegationListing(setting)), (delegation) => [
      delegation.role,
      delegation.by,
      delegation.to,
      delegation.periods.map((period) => periodInWords(period, model.zone)).join("; "),
      stateOfDelegation(setting, delegation),
    ]),
  };
};

export const LIST_REPORTS = { users, objects, roles, members, delegations };
