import { attributesOf, listedRoles, listInSteps } from "../analysis/access/catalog";
import { holderCount, holderDetails, holdersOf, type Holder } from "../analysis/access/role-holders";
import { permissionsOf } from "../analysis/access/ways";
import { Refusal } from "../base/refusal";
import type { Engine } from "../engine/engine";
import type { Ground } from "../engine/trace";
import { inSlices } from "../jobs/slices";
import { listSessions } from "../operations/sessions/list-sessions";
import { joinKey, type StoredObject, type User, type Period } from "../policy/model";
import { periodInWords } from "../policy/time-words";
import { LAYERS, type Layer } from "../rules/attributes";
import { scheduleInWords } from "../rules/words";
import { givenIn } from "./links";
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
import { instantOf, select, steady, tableOf, type Columns, type Report } from "./report";

const namesOf = (roles: readonly { name: string }[]) => roles.map(({ name }) => name).join("; ");

function layerIn(query: URLSearchParams): Layer {
  const layer = LAYERS.find((name) => name === query.get("layer"));
  if (!layer) throw new Refusal("not_found", "There is no such layer.");
  return layer;
}

function attributeColumns(engine: Engine, scope: "user" | "object"): Columns<User | StoredObject> {
  return Object.fromEntries(
    attributesOf(engine, scope).map((attribute) => [
      `${scope}.${attribute.name}`,
      ({ attributes }: User | StoredObject) => plainValue(attributes, attribute),
    ]),
  );
}

const users: Report = async (model, query) => {
  const setting = await steady(model);
  const all = await inSlices(listInSteps(setting.engine, "user"));
  return tableOf(await select(all, query, userListing(setting)), {
    id: ({ id }) => id,
    name: ({ name }) => name,
    disabled: ({ disabled }) => disabled,
    rolesInForce: (user) => (user.disabled ? "" : namesOf(heldBy(setting, user).kept)),
    ...attributeColumns(setting.engine, "user"),
  });
};

const objects: Report = async (model, query) => {
  const setting = await steady(model);
  const all = await inSlices(listInSteps(setting.engine, "object"));
  return tableOf(await select(all, query, objectListing(setting)), {
    type: ({ type }) => type,
    id: ({ id }) => id,
    ...attributeColumns(setting.engine, "object"),
  });
};

const roles: Report = async (model, query) => {
  const layer = layerIn(query);
  const setting = await steady(model);
  const { engine, now } = setting;
  await inSlices(engine.groupHoldersInSteps(now));
  return tableOf(await select(listedRoles(engine, layer), query, roleListing(setting)), {
    layer: () => layer,
    name: ({ name }) => name,
    description: ({ description }) => description,
    rule: ({ rule }) => rule,
    schedule: ({ schedule }) => schedule && scheduleInWords(schedule),
    inherits: ({ inherits }) => inherits.join("; "),
    ownPermissions: (role) =>
      permissionsOf(engine, nodeOf(setting, role))
        .map(({ operation, type }) => `${operation} ${type}`)
        .join("; "),
    holders: (role) => (layer === "static" ? holderCount(engine, nodeOf(setting, role), now) : undefined),
  });
};

function groundInWords(ground: Ground, zone: string): string {
  const withPeriod = (words: string, period: Period) => [words, periodInWords(period, zone)].filter(Boolean).join(", ");
  if (ground.kind === "assigned") return withPeriod("assigned", ground.period);
  if (ground.kind === "delegated") return withPeriod(`lent by ${ground.by}`, ground.period);
  if (ground.kind === "inherited") return `through ${ground.senior}`;
  if (ground.kind === "paired") return `through ${ground.staticRole}`;
  return ground.kind === "rule" ? "by rule" : "everyone";
}

/** One end of each assignment and delegation, in the order of the grounds. */
function endsOf(grounds: Ground[], end: keyof Period): string | undefined {
  const ends = grounds.flatMap((ground) => ("period" in ground ? [ground.period[end]] : []));
  return ends.some(Boolean) ? ends.map((instant) => instant ?? "open").join("; ") : undefined;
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
  const grantOf = ({ entry: { id } }: Holder) =>
    engine.policy.membership.has(joinKey(layer, node.name, id)) ? records?.grants.get(id) : undefined;
  const groundsOf = (holder: Holder) => holderDetails(engine, holder, node, now).grounds;
  const ofTheLogs: Columns<Holder> = {
    assignedBy: (holder) => grantOf(holder)?.actor,
    assignedAt: (holder) => instantOf(grantOf(holder)?.at),
    lastUsed: ({ entry }) => instantOf(records?.lastUses.get(entry.id)),
  };
  return tableOf(holders, {
    role: () => node.name,
    user: ({ entry }) => entry.id,
    name: ({ entry }) => entry.user.name,
    state: ({ entry, state }) => (entry.user.disabled ? "not in force" : state),
    why: (holder) =>
      groundsOf(holder)
        .map((ground) => groundInWords(ground, model.zone))
        .join("; "),
    ...(records && ofTheLogs),
    from: (holder) => endsOf(groundsOf(holder), "from"),
    until: (holder) => endsOf(groundsOf(holder), "until"),
  });
};

const delegations: Report = async (model, query) => {
  const setting = await steady(model);
  const all = await inSlices(listInSteps(setting.engine, "delegation"));
  return tableOf(await select(all, query, delegationListing(setting)), {
    role: ({ role }) => role,
    by: ({ by }) => by,
    to: ({ to }) => to,
    when: ({ periods }) => periods.map((period) => periodInWords(period, model.zone)).join("; "),
    state: (delegation) => stateOfDelegation(setting, delegation),
  });
};

const SESSIONS_A_PAGE = 500;

const sessions: Report = async ({ context }, query) => {
  const asked = { user: givenIn(query, "user"), search: givenIn(query, "q"), limit: SESSIONS_A_PAGE };
  // The first page is read at once, so that a refusal comes before the download begins.
  let page = await listSessions(context, asked);
  async function* all() {
    yield* page.items;
    while (page.nextCursor) {
      page = await listSessions(context, { ...asked, cursor: page.nextCursor });
      yield* page.items;
    }
  }
  return tableOf(all(), {
    id: ({ id }) => id,
    user: ({ user }) => user,
    chosenRoles: ({ roles }) => roles.join("; "),
    openedAt: ({ createdAt }) => createdAt,
    lastUsedAt: ({ lastUsedAt }) => lastUsedAt,
    endsIfIdleAt: ({ endsAt }) => endsAt,
  });
};

export const LIST_REPORTS = { users, objects, roles, members, delegations, sessions };
