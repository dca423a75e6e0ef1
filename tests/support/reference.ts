import { isIP } from "node:net";
import { celValue, runCel } from "./reference-cel";

// The meaning of a decision, as directly as it can be written. It reads the raw document,
// shares no code with the engine, and caches nothing.

const entries = (mapping) => Object.entries(mapping ?? {});
const during = ({ from, until }, at) => (!from || Date.parse(from) <= at) && (!until || at < Date.parse(until));
const isMember = (role, user, at) =>
  (role.members ?? []).some((member) => member === user.id || (member.user === user.id && during(member, at)));

export function withJuniors(roles, names) {
  return [...new Set(names.flatMap((name) => [name, ...withJuniors(roles, roles[name].inherits ?? [])]))];
}

export function lists(role, { type, operation }) {
  const operations = role.permissions?.[type] ?? [];
  return operations.includes(operation) || operations.includes("*");
}

export function constraintsOf(document, form) {
  return Object.values(document.constraints ?? {}).filter(
    ({ scope, under }) => (under ? "under" : (scope ?? "assignment")) === form,
  );
}

export const isBroken = (constraint, roles) =>
  constraint.roles.filter((name) => roles.includes(name)).length > (constraint.max ?? 1);

function keptRoots(document, roots, form) {
  const all = withJuniors(document.staticRoles, roots);
  const tainted = constraintsOf(document, form)
    .filter((constraint) => isBroken(constraint, all))
    .flatMap(({ roles }) => roles);
  return roots.filter((root) => !withJuniors(document.staticRoles, [root]).some((name) => tainted.includes(name)));
}

const IS_OF_TYPE = {
  string: (value) => typeof value === "string",
  integer: Number.isInteger,
  number: Number.isFinite,
  boolean: (value) => typeof value === "boolean",
  list: Array.isArray,
  timestamp: (value) => /^\d{4}-/.test(value),
  ip: (value) => isIP(value) !== 0,
};

/** A scope's attributes for CEL, or undefined if one that the caller may send is bad. */
function attributesOf(document, scope, builtIn, stored, sent) {
  const values = new Map(entries(builtIn));
  for (const [name, written] of entries(document.attributes?.[scope])) {
    const declared = typeof written === "string" ? { type: written } : written;
    const maySend = scope === "user" ? declared.dynamic : !declared.storeOnly;
    const value = (maySend ? sent?.[name] : undefined) ?? stored?.[name];
    if (value === undefined) continue;
    if (!IS_OF_TYPE[declared.type](value) || (declared.values && !declared.values.includes(value))) return undefined;
    values.set(name, celValue(declared.type, value));
  }
  return values;
}

function ownRoots(document, user, at) {
  const variables = { user: attributesOf(document, "user", { id: user.id }, user.attributes) };
  return entries(document.staticRoles)
    .filter(
      ([, role]) => role.everyone || isMember(role, user, at) || (role.rule && runCel(role.rule, variables) === true),
    )
    .map(([name]) => name);
}

export function rootsOf(document, user, at) {
  const lent = (document.delegations ?? []).filter((delegation) => {
    const lender = document.users.find(({ id }) => id === delegation.by);
    const lenderHolds = () =>
      withJuniors(document.staticRoles, keptRoots(document, ownRoots(document, lender, at), "assignment"));
    return (
      delegation.to === user.id && during(delegation, at) && !lender.disabled && lenderHolds().includes(delegation.role)
    );
  });
  return [...ownRoots(document, user, at), ...lent.map(({ role }) => role)];
}

export const heldBy = (document, user, at) =>
  withJuniors(document.staticRoles, keptRoots(document, rootsOf(document, user, at), "assignment"));

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

function inSchedule(schedule, defaultZone, at) {
  const format = {
    timeZone: schedule.timezone ?? defaultZone ?? "UTC",
    weekday: "short",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
  };
  const [today, time] = new Date(at).toLocaleString("en-US", format).toLowerCase().split(/,? /);
  const yesterday = DAYS.at(DAYS.indexOf(today) - 1);
  return schedule.windows.some(({ days = DAYS, from, until }) =>
    from < until
      ? days.includes(today) && from <= time && time < until
      : (days.includes(today) && from <= time) || (days.includes(yesterday) && time < until),
  );
}

/** Gives the reason for a denial, and which layers the request gets through. */
export function referenceDecision(document, { subject, action, resource, context }, { at, activeRoles }) {
  const user = document.users.find(({ id }) => id === subject.id.normalize("NFC"));
  if (!user || subject.type !== "user") return { reason: "unknown_user" };
  if (user.disabled) return { reason: "user_disabled" };
  if (context?.session !== undefined || (!activeRoles && document.settings?.sessions === "required"))
    return { reason: "no_session" };
  const [, objectType] = entries(document.objectTypes).find(([name]) => name === resource.type) ?? [];
  if (!objectType?.operations.includes(action.name)) return { reason: "unknown_permission" };

  const stored = document.objects?.find(({ type, id }) => type === resource.type && id === resource.id);
  const variables = {
    user: attributesOf(document, "user", { id: user.id }, user.attributes, subject.properties),
    object: attributesOf(
      document,
      "object",
      { type: resource.type, id: resource.id },
      stored?.attributes,
      resource.properties,
    ),
    action: attributesOf(document, "action", { name: action.name }, {}, action.properties),
    context: attributesOf(document, "context", {}, {}, context),
    now: celValue("timestamp", at),
  };
  if (Object.values(variables).includes(undefined)) return { reason: "bad_attribute" };

  const permission = { type: resource.type, operation: action.name };
  const roots = rootsOf(document, user, at);
  const chosen =
    activeRoles?.filter((name) => heldBy(document, user, at).includes(name)) ??
    keptRoots(document, roots, "assignment");
  const active = withJuniors(document.staticRoles, keptRoots(document, chosen, "session"));
  const barred = constraintsOf(document, "under")
    .filter((constraint) => isBroken(constraint, withJuniors(document.staticRoles, roots)))
    .map(({ under }) => under);

  const passes = (layer) => {
    const roles = document[`${layer}Roles`] ?? {};
    const isGuarded =
      objectType.guarded?.[layer]?.includes(action.name) ||
      Object.values(roles).some((role) => lists(role, permission));
    const serves = ([name, role]) =>
      withJuniors(roles, [name]).some((junior) => lists(roles[junior], permission)) &&
      !(layer === "dynamic" && withJuniors(roles, [name]).some((junior) => barred.includes(junior))) &&
      (role.everyone ||
        isMember(role, user, at) ||
        (role.staticRoles ?? []).some((paired) => active.includes(paired))) &&
      (!role.schedule || inSchedule(role.schedule, document.settings?.timezone, at)) &&
      (!role.rule || runCel(role.rule, variables) === true);
    return !isGuarded || entries(roles).some(serves);
  };
  const layers = {
    static: active.some((name) => lists(document.staticRoles[name], permission)),
    dynamic: passes("dynamic"),
    object: passes("object"),
  };
  const failed = Object.keys(layers).find((layer) => !layers[layer]);
  return { reason: failed && `no_${failed}_role`, layers };
}
