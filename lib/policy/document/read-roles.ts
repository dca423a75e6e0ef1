import { own } from "../../base/json";
import { quote } from "../../base/text/phrases";
import type { Layer } from "../../rules/attributes";
import { parseClockTime, WEEKDAYS, type Schedule, type ScheduleWindow } from "../../rules/schedule";
import type { Constraint, Delegation, Membership, Period, Role } from "../model";
import type { Field, Fields } from "./field";
import { CONSTRAINT, DELEGATION, keysOf, MEMBER, ROLES, SCHEDULE, WINDOW } from "./schemas";

const ROLE_KEYS = { static: keysOf(ROLES.static), dynamic: keysOf(ROLES.dynamic), object: keysOf(ROLES.object) };

export function readRole(field: Field, layer: Layer, name: string, stored?: Role): { role: Role; members: Field[] } {
  const keys: readonly (typeof ROLE_KEYS)[Layer][number][] = ROLE_KEYS[layer];
  const fields = field.fields(keys);
  const get = (key: (typeof keys)[number]) => (keys.includes(key) ? fields.get(key) : undefined);
  const listed = (get("permissions")?.entries() ?? []).map(([type, operations]) => [
    type,
    [...operations.names(), ...(own(stored?.permissions, type) ?? [])],
  ]);
  const schedule = get("schedule");
  const role: Role = {
    layer,
    name,
    description: get("description")?.note() ?? stored?.description,
    permissions: { ...stored?.permissions, ...Object.fromEntries(listed) },
    inherits: [...(get("inherits")?.names() ?? []), ...(stored?.inherits ?? [])],
    everyone: get("everyone")?.boolean() ?? stored?.everyone ?? false,
    rule: get("rule")?.text() ?? stored?.rule,
    delegable: get("delegable")?.boolean() ?? stored?.delegable ?? false,
    staticRoles: [...(get("staticRoles")?.names() ?? []), ...(stored?.staticRoles ?? [])],
    schedule: schedule ? readSchedule(schedule) : stored?.schedule,
  };
  return { role, members: get("members")?.list() ?? [] };
}

function readSchedule(field: Field): Schedule {
  const fields = field.fields(keysOf(SCHEDULE));
  const windows = fields.require("windows")?.filledList("A schedule needs at least one window.") ?? [];
  return {
    timezone: fields.get("timezone")?.timezone(),
    windows: windows.flatMap((window) => readWindow(window) ?? []),
  };
}

function readWindow(field: Field): ScheduleWindow | undefined {
  const fields = field.fields(keysOf(WINDOW));
  const days = fields
    .get("days")
    ?.filledList("List at least one day, or leave days out to mean all.")
    .flatMap((day) => day.oneOf(WEEKDAYS) ?? []);
  const [from, until] = [readClockTime(fields.require("from")), readClockTime(fields.require("until"))];
  if (from === undefined || until === undefined) return undefined;
  if (from === "24:00") return fields.get("from")!.fail('A window cannot start at 24:00. Use "00:00" of the next day.');
  if (from === until) {
    return fields.get("until")!.fail('A window cannot end when it starts. For a whole day, use "00:00" to "24:00".');
  }
  return { days: days ?? [...WEEKDAYS], from, until };
}

function readClockTime(field: Field | undefined): string | undefined {
  const text = field?.text();
  if (text === undefined || parseClockTime(text) !== undefined) return text;
  return field!.fail(`Expected a time as HH:MM, such as "07:00", but found ${quote(text)}.`);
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

export function readConstraint(field: Field, name: string): Constraint {
  const fields = field.fields(keysOf(CONSTRAINT));
  const roles = fields.require("roles");
  if (roles?.isBlank || (Array.isArray(roles?.value) && roles.value.length === 0)) {
    roles.fail("Name the static roles that exclude each other.");
  }
  const under = fields.get("under")?.name();
  const scope = fields.get("scope")?.oneOf(["assignment", "session"]);
  if (under !== undefined && scope)
    fields.get("scope")!.fail('A constraint has either "scope" or "under", not both.', true);
  return {
    name,
    description: fields.get("description")?.note(),
    roles: roles?.distinctNames() ?? [],
    max: fields.get("max")?.count() ?? 1,
    scope: under === undefined ? (scope ?? "assignment") : undefined,
    under,
  };
}

export function readDelegation(field: Field): Delegation | undefined {
  const fields = field.fields(keysOf(DELEGATION));
  const [role, by, to] = [fields.require("role")?.name(), fields.require("by")?.name(), fields.require("to")?.name()];
  fields.require("until");
  const period = readPeriod(fields);
  return role === undefined || by === undefined || to === undefined ? undefined : { role, by, to, periods: [period] };
}
