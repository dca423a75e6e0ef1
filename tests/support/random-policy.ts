export const USERS = ["ann", "007", "간호사", "constructor", "a/b"];
export const TYPES = { doc: ["read", "write"], "a:b": ["read", "toString"] };
export const PERMISSIONS = Object.entries(TYPES).flatMap(([type, operations]) =>
  operations.map((operation) => ({ type, operation })),
);

const STATIC_ROLES = ["s0", "s1", "s2", "valueOf", "역할", "s5"];
const NARROWING_ROLES = ["n0", "n1", "s0"];
const TEAMS = ["red", "blue", "green"];
const ZONES = ["UTC", "America/New_York", "Asia/Kolkata", "Australia/Lord_Howe"];
const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const ADDRESSES = ["10.1.2.3", "::ffff:10.1.2.3", "192.0.2.7", "2001:db8::1"];

/** Around a change of New York's clocks. Requests fall on these edges, and just before them. */
export const EDGES = ["2026-03-06T12:00:00Z", "2026-03-08T07:00:00Z", "2026-03-09T00:30:00Z", "2026-03-11T18:00:00Z"];

const ATTRIBUTES = {
  user: {
    team: { type: "string", values: TEAMS },
    level: "integer",
    tags: "list",
    busy: { type: "boolean", dynamic: true },
  },
  object: { team: "string", size: "number", owner: { type: "string", storeOnly: true } },
  action: { bulk: "boolean" },
  context: { ip: "ip", urgent: "boolean", since: "timestamp" },
};

export function randomRule(random, layer, depth = 2) {
  const { pick, below, chance } = random;
  if (depth > 0 && chance(0.55)) {
    const part = () => `(${randomRule(random, layer, depth - 1)})`;
    return pick([
      () => `${part()} && ${part()}`,
      () => `${part()} || ${part()}`,
      () => `${part()} || ${part()}`,
      () => `!${part()}`,
      () => `${part()} ? ${part()} : ${part()}`,
    ])();
  }
  const team = () => JSON.stringify(pick(TEAMS));
  const fixed = [
    `user.team == ${team()}`,
    `user.team != ${team()}`,
    `user.team in [${team()}, ${team()}]`,
    `${team()} in user.tags`,
    `user.level ${pick(["<", ">=", "==", "!="])} ${below(4)}`,
    `user.level == ${below(4)}.0`,
    `6 / user.level > 2`,
    `has(user.${pick(["team", "level"])})`,
    `user.tags.${pick(["all", "exists"])}(tag, tag == user.team)`,
    `size(user.tags) > 1`,
    `user.id == ${JSON.stringify(pick(USERS))}`,
    `user.team.matches("^(r|g)")`,
  ];
  const changing = [
    "user.busy",
    "context.urgent",
    "action.bulk",
    'action.name == "read"',
    `inCidr(context.ip, "${pick(["10.0.0.0/8", "2001:db8::/32"])}")`,
    `now - context.since < duration("48h")`,
    `now < timestamp("${pick(EDGES)}")`,
  ];
  const ofObject = [
    "object.team == user.team",
    "object.owner != user.id",
    "object.size <= 2",
    "object.team in user.tags",
    'object.type == "doc"',
    'object.id.startsWith("o")',
  ];
  return pick(layer === "static" || chance(0.2) ? fixed : layer === "dynamic" || chance(0.3) ? changing : ofObject);
}

function randomPeriod({ below, maybe }, mustEnd = false) {
  const first = below(EDGES.length - 1);
  return {
    from: maybe(0.5, () => EDGES[first]),
    until: maybe(mustEnd ? 1 : 0.5, () => EDGES[first + 1 + below(EDGES.length - first - 1)]),
  };
}

function randomSchedule(random) {
  const { pick, maybe, times, below, shuffle } = random;
  const window = () => {
    const [from, until] = shuffle(["00:00", "02:30", "07:00", "13:00", "22:00"]);
    return {
      days: maybe(0.6, () => shuffle(DAYS).slice(0, 2 + below(4))),
      from,
      until: maybe(0.2, () => "24:00") ?? until,
    };
  };
  return { timezone: maybe(0.5, () => pick(ZONES)), windows: times(1 + below(2), window) };
}

function randomRoles(random, layer, names, narrowing) {
  const { some, chance, maybe, shuffle } = random;
  const order = shuffle(names);
  const entries = order.map((name, index) => [
    name,
    {
      permissions: Object.fromEntries(
        Object.entries(TYPES).map(([type, operations]) => [
          type,
          chance(0.08) ? ["*"] : some(operations, layer === "static" ? 0.35 : 0.2),
        ]),
      ),
      inherits: some(order.slice(index + 1), 0.22),
      members: [...some(USERS, 0.2), ...some(USERS, 0.15).map((user) => ({ user, ...randomPeriod(random) }))],
      everyone: chance(layer === "static" ? 0.06 : 0.4),
      rule: maybe(layer === "static" ? 0.35 : 0.6, () => randomRule(random, layer)),
      ...(layer === "static" ? { delegable: chance(0.6) } : { staticRoles: some(STATIC_ROLES, 0.25) }),
      schedule: layer === "dynamic" ? maybe(0.4, () => randomSchedule(random)) : undefined,
    },
  ]);
  return layer === "static" || narrowing ? Object.fromEntries(entries) : {};
}

/** A small, dense document, in which constructs meet each other often. */
export function randomDocument(random, { narrowing = true, constraints = true } = {}) {
  const { pick, some, chance, maybe, below, times, shuffle } = random;
  const staticRoles = randomRoles(random, "static", STATIC_ROLES, narrowing);
  const delegable = STATIC_ROLES.filter((name) => staticRoles[name].delegable);
  const constraint = () => {
    const roles = shuffle(STATIC_ROLES).slice(0, 2 + below(2));
    const form = pick([
      {},
      { scope: "assignment" },
      { scope: "session" },
      ...(narrowing ? times(2, () => ({ under: pick(NARROWING_ROLES) })) : []),
    ]);
    return { roles, max: maybe(0.4, () => 1 + below(roles.length - 1)), ...form };
  };
  const guards = (operations) => (narrowing ? { dynamic: some(operations, 0.08), object: some(operations, 0.08) } : {});
  const document = {
    format: 1,
    settings: { timezone: pick(ZONES), sessions: narrowing && chance(0.08) ? "required" : "optional" },
    attributes: ATTRIBUTES,
    objectTypes: Object.fromEntries(
      Object.entries(TYPES).map(([type, operations]) => [type, { operations, guarded: guards(operations) }]),
    ),
    users: USERS.map((id) => ({
      id,
      disabled: chance(0.08),
      attributes: {
        team: maybe(0.8, () => pick(TEAMS)),
        level: maybe(0.8, () => below(4)),
        tags: maybe(0.8, () => some(TEAMS, 0.5)),
        busy: maybe(0.4, () => chance(0.5)),
      },
    })),
    objects: Object.keys(TYPES).map((type) => ({
      type,
      id: "o1",
      attributes: {
        team: maybe(0.8, () => pick(TEAMS)),
        size: maybe(0.8, () => below(8) / 2),
        owner: maybe(0.8, () => pick(USERS)),
      },
    })),
    staticRoles,
    dynamicRoles: randomRoles(random, "dynamic", NARROWING_ROLES, narrowing),
    objectRoles: randomRoles(random, "object", NARROWING_ROLES, narrowing),
    constraints: Object.fromEntries(times(constraints ? below(4) : 0, (index) => [`c${index}`, constraint()])),
    delegations: times(delegable.length > 0 ? below(5) : 0, () => ({
      role: pick(delegable),
      by: pick(USERS),
      to: pick(USERS),
      ...randomPeriod(random, true),
    })),
  };
  return JSON.parse(JSON.stringify(document));
}

export function randomInstant({ pick, below, chance }) {
  const edge = Date.parse(pick(EDGES));
  return chance(0.4) ? edge - below(2) : edge + (below(200) - 100) * 30 * 60_000;
}

/** With `valid`, steps 1 and 2 find nothing wrong in the request itself. */
export function randomRequest(random, { valid = false } = {}) {
  const { pick, chance, maybe, some, below } = random;
  const rarely = (usual, odd) => (!valid && chance(0.02) ? pick(odd) : usual);
  const flag = () =>
    rarely(
      maybe(0.6, () => chance(0.6)),
      ["yes", 1, null],
    );
  const { type, operation } = pick(PERMISSIONS);
  const request = {
    subject: {
      type: rarely("user", ["group"]),
      id: rarely(pick(USERS).normalize(pick(["NFC", "NFD"])), ["nobody", "__proto__"]),
      properties: maybe(0.5, () => ({ busy: flag(), team: maybe(0.3, () => pick([...TEAMS, 5])), extra: 1 })),
    },
    action: { name: rarely(operation, ["*", "constructor"]), properties: maybe(0.5, () => ({ bulk: flag() })) },
    resource: {
      type: rarely(type, ["constructor"]),
      id: pick(["o1", "o1", "unstored"]),
      properties: maybe(0.4, () => ({
        team: maybe(0.5, () => pick(TEAMS)),
        size: rarely(below(5), ["2"]),
        owner: pick([...USERS, 7]),
      })),
    },
    context: maybe(0.85, () => ({
      ip: rarely(
        maybe(0.8, () => pick(ADDRESSES)),
        ["10.1.2", "010.1.2.3"],
      ),
      urgent: flag(),
      since: rarely(
        maybe(0.7, () => pick(EDGES)),
        ["yesterday"],
      ),
      session: rarely(undefined, ["", null, "abc"]),
    })),
  };
  const options = {
    at: randomInstant(random),
    activeRoles: valid ? undefined : maybe(0.3, () => some([...STATIC_ROLES, "ghost"], 0.5)),
  };
  return { request: JSON.parse(JSON.stringify(request)), options };
}
