import { ATTRIBUTE_TYPES } from "../../rules/attributes";
import { WEEKDAYS } from "../../rules/schedule";
import { LIMITS } from "../limits";
import { NAMED_STAGES, REASONS } from "../model";

// The shapes of a document's parts, as JSON Schema. The readers take their keys from these,
// and the API's description is made from them, so that the two cannot drift apart.

export type Schema = Record<string, unknown>;

export function shape<const Properties extends Record<string, Schema>>(
  properties: Properties,
  required: (keyof Properties & string)[] = [],
) {
  return { type: "object", properties, required, additionalProperties: false };
}

export const keysOf = <Properties extends object>({ properties }: { properties: Properties }) =>
  Object.keys(properties) as (keyof Properties & string)[];

const TEXT = { type: "string" };
const FLAG = { type: "boolean" };
const COUNT = { type: "integer", minimum: 0 };
export const NAME = { type: "string", minLength: 1, maxLength: LIMITS.nameLength };
const INSTANT = { type: "string", format: "date-time" };
/** A test may send any value, one of the wrong type too. */
const SENT_VALUES = { type: "object", additionalProperties: true };
export const listOf = (items: Schema) => ({ type: "array", items });
const mapOf = (values: Schema) => ({ type: "object", additionalProperties: values });
const oneOf = (choices: readonly string[]) => ({ type: "string", enum: choices });
const NAMES = listOf(NAME);

const VALUES = mapOf({ anyOf: [TEXT, { type: "number" }, FLAG, listOf(TEXT)] });
const CLOCK_TIME = { type: "string", pattern: "^\\d\\d:\\d\\d$" };

export const PERIOD = shape({ from: INSTANT, until: INSTANT });
export const MEMBER = shape({ user: NAME, ...PERIOD.properties }, ["user"]);
export const WINDOW = shape({ days: listOf(oneOf(WEEKDAYS)), from: CLOCK_TIME, until: CLOCK_TIME }, ["from", "until"]);
export const SCHEDULE = shape({ timezone: NAME, windows: listOf(WINDOW) }, ["windows"]);
export const SETTINGS = shape({ timezone: NAME, sessions: oneOf(["optional", "required"]), subjectTypes: NAMES });
export const ATTRIBUTE = shape(
  {
    type: oneOf(ATTRIBUTE_TYPES),
    dynamic: FLAG,
    storeOnly: FLAG,
    values: listOf({ anyOf: [TEXT, { type: "number" }, FLAG] }),
    description: TEXT,
  },
  ["type"],
);
export const OBJECT_TYPE = shape({
  operations: NAMES,
  guarded: shape({ dynamic: NAMES, object: NAMES }),
  description: TEXT,
});
export const USER = shape({ id: NAME, name: TEXT, disabled: FLAG, attributes: VALUES }, ["id"]);
export const OBJECT = shape({ type: NAME, id: { ...NAME, maxLength: LIMITS.objectIdLength }, attributes: VALUES }, [
  "type",
  "id",
]);

export const MOST_STAGES = 10;
export const ROLE_STAGE = shape({ role: NAME }, ["role"]);
export const REQUESTABLE = shape(
  {
    by: NAMES,
    approvals: { ...listOf({ anyOf: [oneOf(NAMED_STAGES), ROLE_STAGE] }), maxItems: MOST_STAGES },
    maxDuration: { type: "string", description: "ISO 8601, in days, hours and minutes." },
  },
  ["approvals", "maxDuration"],
);

const ANY_ROLE = {
  description: TEXT,
  permissions: mapOf(NAMES),
  inherits: NAMES,
  members: listOf({ anyOf: [NAME, MEMBER] }),
  everyone: FLAG,
  rule: TEXT,
};
export const ROLES = {
  static: shape({ ...ANY_ROLE, delegable: FLAG, owners: NAMES, requestable: REQUESTABLE }),
  dynamic: shape({ ...ANY_ROLE, staticRoles: NAMES, schedule: SCHEDULE }),
  object: shape({ ...ANY_ROLE, staticRoles: NAMES }),
};

export const CONSTRAINT = shape(
  { description: TEXT, roles: NAMES, max: COUNT, scope: oneOf(["assignment", "session"]), under: NAME },
  ["roles"],
);
export const DELEGATION = shape({ role: NAME, by: NAME, to: NAME, ...PERIOD.properties }, [
  "role",
  "by",
  "to",
  "until",
]);

export const TEST = shape(
  {
    name: NAME,
    user: TEXT,
    operation: TEXT,
    object: shape({ type: TEXT, id: TEXT, attributes: SENT_VALUES }, ["type", "id"]),
    context: SENT_VALUES,
    userAttributes: SENT_VALUES,
    actionAttributes: SENT_VALUES,
    at: INSTANT,
    activeRoles: NAMES,
    expect: oneOf(["allow", "deny"]),
    reason: oneOf(REASONS),
  },
  ["user", "operation", "object", "expect"],
);

const DECLARED = mapOf({ anyOf: [oneOf(ATTRIBUTE_TYPES), ATTRIBUTE] });

export const DOCUMENT = shape(
  {
    format: { const: 1 },
    settings: SETTINGS,
    attributes: shape({ user: DECLARED, object: DECLARED, action: DECLARED, context: DECLARED }),
    objectTypes: mapOf(OBJECT_TYPE),
    users: listOf(USER),
    objects: listOf(OBJECT),
    staticRoles: mapOf(ROLES.static),
    dynamicRoles: mapOf(ROLES.dynamic),
    objectRoles: mapOf(ROLES.object),
    constraints: mapOf(CONSTRAINT),
    delegations: listOf(DELEGATION),
    tests: listOf(TEST),
  },
  ["format"],
);
