import { own } from "../../base/json";
import { joinFew, quote } from "../../base/text/phrases";
import type { Layer } from "../../rules/attributes";
import { RULE_LIMITS } from "../../rules/parse";
import {
  joinKey,
  type Constraint,
  type Delegation,
  type Membership,
  type Period,
  type Policy,
  type Role,
} from "../model";
import type { Field, Fields } from "./field";
import type { MergeNotices } from "./merge-notices";
import { readRequestable } from "./read-requestable";
import { readSchedule } from "./read-schedule";
import { CONSTRAINT, DELEGATION, keysOf, MEMBER, ROLES } from "./schemas";

const ROLE_KEYS = { static: keysOf(ROLES.static), dynamic: keysOf(ROLES.dynamic), object: keysOf(ROLES.object) };

export function readRole(
  field: Field,
  layer: Layer,
  name: string,
  stored?: Role,
  notices?: MergeNotices,
): { role: Role; members: Field[] } {
  const keys: readonly (typeof ROLE_KEYS)[Layer][number][] = ROLE_KEYS[layer];
  const fields = field.fields(keys);
  const get = (key: (typeof keys)[number]) => (keys.includes(key) ? fields.get(key) : undefined);
  const listed = (get("permissions")?.entries() ?? []).map(([type, operations]) => [
    type,
    [...operations.names(), ...(own(stored?.permissions, type) ?? [])],
  ]);
  const schedule = get("schedule");
  const requestable = get("requestable");
  const owners = [...(get("owners")?.names() ?? []), ...(stored?.owners ?? [])];
  const onKeptDays = () => notices?.add("days", () => `${layer} role ${quote(name)}`);
  const role: Role = {
    layer,
    name,
    description: get("description")?.note() ?? stored?.description,
    permissions: { ...stored?.permissions, ...Object.fromEntries(listed) },
    inherits: [...(get("inherits")?.names() ?? []), ...(stored?.inherits ?? [])],
    everyone: get("everyone")?.boolean() ?? stored?.everyone ?? false,
    rule: get("rule")?.text(RULE_LIMITS.characters) ?? stored?.rule,
    delegable: get("delegable")?.boolean() ?? stored?.delegable ?? false,
    owners: owners.length > 0 ? owners : undefined,
    requestable: requestable ? readRequestable(requestable, stored?.requestable) : stored?.requestable,
    staticRoles: [...(get("staticRoles")?.names() ?? []), ...(stored?.staticRoles ?? [])],
    schedule: schedule ? readSchedule(schedule, stored?.schedule, onKeptDays) : stored?.schedule,
  };
  return { role, members: get("members")?.list() ?? [] };
}

export function readPeriod(fields: Fields<"from" | "until">): Period {
  const period = { from: fields.get("from")?.instant(), until: fields.get("until")?.instant() };
  if (period.from && period.until && Date.parse(period.from) >= Date.parse(period.until)) {
    fields.get("until")!.fail('"until" must be later than "from".');
  }
  return period;
}

export function readMember(field: Field, layer: Layer, role: string): Membership | undefined {
  const fields = field.isMapping ? field.fields(keysOf(MEMBER)) : undefined;
  const user = (fields ? fields.require("user") : field)?.name();
  const period = fields ? readPeriod(fields) : {};
  return user === undefined ? undefined : { layer, role, user, periods: [period] };
}

export function readConstraint(field: Field, name: string, stored?: Constraint, notices?: MergeNotices): Constraint {
  const fields = field.fields(keysOf(CONSTRAINT));
  const roles = fields.require("roles", stored);
  if (roles?.isBlank || (Array.isArray(roles?.value) && roles.value.length === 0)) {
    roles.fail("Name the static roles that exclude each other.");
  }
  const under = fields.get("under")?.name();
  const scope = fields.get("scope")?.oneOf(["assignment", "session"]);
  if (under !== undefined && scope)
    fields.get("scope")?.fail('A constraint has either "scope" or "under", not both.', true);
  // The two are one choice, so stating either replaces both.
  const form = under === undefined && !scope && stored ? stored : { scope, under };
  const listed = roles?.distinctNames() ?? [];
  const kept = stored?.roles.filter((role) => !listed.includes(role)) ?? [];
  if (roles && kept.length > 0) notices?.add("roles", () => `${quote(name)} (${joinFew(kept.map(quote))})`);
  return {
    name,
    description: fields.get("description")?.note() ?? stored?.description,
    roles: [...listed, ...kept],
    max: fields.get("max")?.count() ?? stored?.max ?? 1,
    scope: form.under === undefined ? (form.scope ?? "assignment") : undefined,
    under: form.under,
  };
}

export function readDelegation(field: Field, base?: Policy): Delegation | undefined {
  const fields = field.fields(keysOf(DELEGATION));
  const role = fields.require("role")?.name();
  const by = fields.require("by")?.name();
  const to = fields.require("to")?.name();
  const isNamed = role !== undefined && by !== undefined && to !== undefined;
  fields.require("until", isNamed ? base?.delegation.get(joinKey(role, by, to)) : undefined);
  const period = readPeriod(fields);
  return isNamed ? { role, by, to, periods: [period] } : undefined;
}
