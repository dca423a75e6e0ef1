import fc from "fast-check";

// A small policy is a record of independent parts, and an edit gives a few parts other values. Both shrink part by part.

export const USER_IDS = ["ann", "bob", "cy"];
export const OPERATIONS = ["read", "sign"];
export const NOW = Date.parse("2026-03-02T12:00:00Z");
/** Every period starts and ends on one of these. The first is past. */
export const DATES = ["2026-03-01T00:00:00Z", "2026-03-09T08:00:00Z", "2026-03-16T20:00:00Z"];

const STATIC_ROLES = ["s0", "s1", "s2", "s3"];
const NARROWING_ROLES = { dynamic: ["d0", "d1"], object: ["o0", "o1"] };
const TEAMS = ["red", "blue"];

const RULES = {
  static: ['user.team == "red"', 'user.team != "red"'],
  dynamic: ["context.urgent", "!context.urgent", "user.busy", 'user.team == "red" || context.urgent'],
  object: [
    "object.team == user.team",
    "object.owner != user.id",
    "object.owner == user.id || context.urgent",
    "object.team == user.team && !object.sealed",
    '!(object.team == "red" && object.sealed)',
  ],
};

const OFFICE_HOURS = { windows: [{ from: "09:00", until: "17:00" }] };

/** It shrinks towards undefined, which it is once in so many times. */
const maybe = (arbitrary, oneIn = 2) => fc.option(arbitrary, { nil: undefined, freq: oneIn });
const seldom = (arbitrary) => fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const oneOf = (values) => fc.constantFrom(...values);

const [PAST, SOON, LATE] = DATES;
const ENDING = [{ until: SOON }, { until: LATE }, { until: PAST }, { from: SOON, until: LATE }];
const period = oneOf([{}, {}, {}, ...ENDING, { from: SOON }, { from: LATE }]);

function staticParts(name, index) {
  return {
    [`${name} permissions`]: fc.subarray(OPERATIONS),
    [`${name} inherits`]: seldom(fc.subarray(STATIC_ROLES.slice(index + 1))),
    [`${name} rule`]: seldom(oneOf(RULES.static)),
    ...Object.fromEntries(USER_IDS.map((user) => [`${name} member ${user}`, maybe(period)])),
  };
}

function narrowingParts(layer, name) {
  return {
    [`${name} permissions`]: maybe(fc.subarray(OPERATIONS)),
    [`${name} everyone`]: fc.boolean(),
    [`${name} staticRoles`]: fc.subarray(STATIC_ROLES),
    [`${name} rule`]: maybe(oneOf(RULES[layer]), 4),
    [`${name} member ann`]: maybe(period),
  };
}

const constraint = fc.record({
  roles: fc.subarray(STATIC_ROLES, { minLength: 2, maxLength: 3 }),
  form: oneOf([{ scope: "session" }, { scope: "session" }, { scope: "assignment" }, { under: "d0" }]),
});
const delegation = fc.record({ role: oneOf(STATIC_ROLES), period: oneOf(ENDING) });

const PARTS = {
  sessions: seldom(fc.constant("required")),
  timezone: maybe(fc.constant("Asia/Seoul")),
  "context.level": maybe(oneOf(["integer", "string"])),
  "object.sealed storeOnly": fc.boolean(),
  "user.busy dynamic": fc.boolean(),
  "d1 schedule": seldom(fc.constant(OFFICE_HOURS)),
  "d1 inherits": seldom(fc.constant(["d0"])),
  "first constraint": maybe(constraint, 4),
  "second constraint": seldom(constraint),
  "bob lends": maybe(delegation),
  "cy lends": maybe(delegation),
  "bob disabled": seldom(fc.constant(true)),
  "ann team": maybe(oneOf(TEAMS), 4),
  "bob team": maybe(oneOf(TEAMS), 4),
  "ann busy": maybe(fc.boolean()),
  "doc team": maybe(oneOf(TEAMS), 4),
  "doc sealed": maybe(fc.boolean(), 4),
  "doc owner": maybe(oneOf(USER_IDS), 4),
  ...Object.assign({}, ...STATIC_ROLES.map(staticParts)),
  ...Object.assign(
    {},
    ...Object.entries(NARROWING_ROLES).flatMap(([layer, names]) => names.map((name) => narrowingParts(layer, name))),
  ),
};

function documentOf(parts, idOf = (id) => id, ownerOf = idOf) {
  const role = (name) => ({
    permissions: { doc: parts[`${name} permissions`] ?? [] },
    inherits: parts[`${name} inherits`],
    rule: parts[`${name} rule`],
    schedule: parts[`${name} schedule`],
    everyone: parts[`${name} everyone`],
    staticRoles: parts[`${name} staticRoles`],
    delegable: STATIC_ROLES.includes(name) || undefined,
    members: USER_IDS.filter((user) => parts[`${name} member ${user}`]).map((user) => ({
      user: idOf(user),
      ...parts[`${name} member ${user}`],
    })),
  });
  const roles = (names) => Object.fromEntries(names.map((name) => [name, role(name)]));
  const constraintOf = (part) => part && { roles: part.roles, ...part.form };
  const lentBy = (by, part = parts[`${by} lends`]) =>
    part ? { role: part.role, by, to: idOf("ann"), ...part.period } : [];
  const stored = { team: parts["doc team"], sealed: parts["doc sealed"], owner: ownerOf(parts["doc owner"]) };
  const document = {
    format: 1,
    settings: { sessions: parts.sessions, timezone: parts.timezone },
    attributes: {
      user: { team: "string", busy: { type: "boolean", dynamic: parts["user.busy dynamic"] } },
      object: {
        team: "string",
        sealed: { type: "boolean", storeOnly: parts["object.sealed storeOnly"] },
        owner: { type: "string", storeOnly: true },
      },
      context: { urgent: "boolean", level: parts["context.level"] },
    },
    objectTypes: { doc: { operations: OPERATIONS } },
    users: USER_IDS.map((id) => ({
      id: idOf(id),
      disabled: parts[`${id} disabled`],
      attributes: { team: parts[`${id} team`], busy: parts[`${id} busy`] },
    })),
    objects: [{ type: "doc", id: "stored", attributes: stored }],
    staticRoles: roles(STATIC_ROLES),
    dynamicRoles: roles(NARROWING_ROLES.dynamic),
    objectRoles: roles(NARROWING_ROLES.object),
    constraints: { first: constraintOf(parts["first constraint"]), second: constraintOf(parts["second constraint"]) },
    delegations: ["bob", "cy"].flatMap((by) => lentBy(by)),
  };
  return JSON.parse(JSON.stringify(document));
}

const edit = fc.oneof(...Object.entries(PARTS).map(([name, value]) => fc.tuple(fc.constant(name), value)));

/** Two documents, and each user's id in the second. A rename may leave the stored owner behind. */
export const editedPolicy = fc
  .record({
    parts: fc.record(PARTS),
    edits: fc.array(edit, { minLength: 1, maxLength: 4 }),
    rename: seldom(oneOf(["followed", "not followed"])),
  })
  .map(({ parts, edits, rename }) => {
    const idOf = (id) => (rename && id === "ann" ? "ann.lee" : id);
    const edited = { ...parts, ...Object.fromEntries(edits) };
    return {
      before: documentOf(parts),
      after: documentOf(edited, idOf, rename === "followed" ? idOf : (id) => id),
      newIds: Object.fromEntries(USER_IDS.map((id) => [id, idOf(id)])),
    };
  });
