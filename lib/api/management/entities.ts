import { listedByKey } from "../../analysis/access/catalog";
import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { capitalize } from "../../base/text/phrases";
import { readPeriod } from "../../policy/document/read-roles";
import {
  ATTRIBUTE,
  CONSTRAINT,
  keysOf,
  listOf,
  NAME,
  OBJECT,
  OBJECT_TYPE,
  PERIOD,
  ROLES,
  SETTINGS,
  shape,
  TEST,
  USER,
  type Schema,
} from "../../policy/document/schemas";
import { writeEntity } from "../../policy/document/write";
import { actionOf, planEdit, type Edit } from "../../policy/edits/plan";
import { KEY_FIELDS, versionOf } from "../../policy/edits/save";
import { KIND_NOUNS } from "../../policy/labels";
import { findRole, joinKey, keyOf, keyPartsOf, type Entities, type Kind, type Policy } from "../../policy/model";
import { LAYERS, type Layer } from "../../rules/attributes";
import { PAGED, VIEWED, WRITTEN } from "./parameters";
import { found, pageOf, pageOfSorted, viewOf } from "./reading";
import { readJsonBody, type Call, type Route } from "./route";
import { tagIn, write, WRITE_RESULT } from "./writing";

interface Resource {
  kind: Kind;
  /** Of one entity. Without its trailing variables, it is the list's. */
  path: string;
  noun: string;
  group: string;
  /** The part of the key that the path's fixed text stands for. */
  layer?: Layer;
  schema: ReturnType<typeof shape>;
}

const PERIODS = shape({ periods: listOf(PERIOD) }, ["periods"]);
const MEMBER_BODY = { anyOf: [PERIOD, PERIODS] };

const RESOURCES: Resource[] = [
  { kind: "settings", path: "/settings", noun: "settings", group: "The whole policy", schema: SETTINGS },
  { kind: "user", path: "/users/{id}", noun: "user", group: "Users and objects", schema: USER },
  { kind: "object", path: "/objects/{type}/{id}", noun: "object", group: "Users and objects", schema: OBJECT },
  {
    kind: "objectType",
    path: "/object-types/{name}",
    noun: "object type",
    group: "Users and objects",
    schema: OBJECT_TYPE,
  },
  {
    kind: "attribute",
    path: "/attributes/{scope}/{name}",
    noun: "attribute",
    group: "Users and objects",
    schema: ATTRIBUTE,
  },
  ...LAYERS.flatMap((layer): Resource[] => [
    {
      kind: "role",
      path: `/${layer}-roles/{role}`,
      noun: `${layer} role`,
      group: "Roles",
      layer,
      schema: ROLES[layer],
    },
    {
      kind: "membership",
      path: `/${layer}-roles/{role}/members/{user}`,
      noun: "member",
      group: "Roles",
      layer,
      schema: PERIODS,
    },
  ]),
  { kind: "constraint", path: "/constraints/{name}", noun: "constraint", group: "Roles", schema: CONSTRAINT },
  { kind: "delegation", path: "/delegations/{role}/{by}/{to}", noun: "delegation", group: "Roles", schema: PERIODS },
  { kind: "test", path: "/tests/{name}", noun: "test", group: "The whole policy", schema: TEST },
];

const hasPeriods = (kind: Kind) => kind === "membership" || kind === "delegation";

/** A member's or a delegation's own body may be one period, or nothing. */
function readPeriods(call: Call) {
  return readJsonBody(call.request, (body) => {
    if (isRecord(body.value) && "periods" in body.value) return { periods: body.value.periods };
    return { periods: [readPeriod(body.fields(keysOf(PERIOD)))] };
  });
}

/** What was read can be sent back as it is. Its key fields must be those of the path. */
async function readEntityBody(call: Call, kind: Kind, key: string[]): Promise<unknown> {
  const body = await readJsonBody(call.request, ({ value }) => value);
  if (!isRecord(body)) return body;
  const differing = KEY_FIELDS[kind].find((field, index) => body[field] !== undefined && body[field] !== key[index]);
  if (differing) throw new Refusal("invalid", `${differing} differs from the path. To rename, use ?renameTo.`);
  return Object.fromEntries(Object.entries(body).filter(([field]) => !KEY_FIELDS[kind].includes(field)));
}

/** For a member or a delegation, the role and the users in the path must exist, though it need not. */
function requireOwners(policy: Policy, kind: Kind, key: string[]): void {
  if (!hasPeriods(kind)) return;
  const [layer, role, ...users] = kind === "membership" ? key : ["static", ...key];
  found(findRole(policy, layer as Layer, role!), `${layer} role`, role);
  for (const user of users) found(policy.user.get(user), "user", user);
}

function routesOf({ kind, path, noun, group, layer, schema }: Resource): Route[] {
  const keyIn = ({ params }: Call) => (layer ? [layer, ...params] : params);
  const keyFields = KEY_FIELDS[kind].slice(layer ? 1 : 0);
  const gives: Schema = shape(
    { ...Object.fromEntries(keyFields.map((field) => [field, NAME])), ...schema.properties },
    keyFields,
  );
  const written = (entity: Entities[Kind]) => ({
    ...Object.fromEntries(
      keyPartsOf(kind, entity)
        .slice(layer ? 1 : 0)
        .map((part, index) => [keyFields[index], part]),
    ),
    ...writeEntity(kind, entity),
  });

  function edit(call: Call, change: Edit) {
    const key = keyIn(call);
    const plan = (policy: Policy) => {
      requireOwners(policy, kind, key);
      const stored = policy[kind].get(joinKey(...key));
      const { "if-match": match, "if-none-match": noneMatch } = call.request.headers;
      if (match !== undefined && (!stored || (match !== "*" && tagIn(match) !== versionOf(stored))))
        throw new Refusal("stale", "It has changed since you read it.");
      if (noneMatch === "*" && stored) throw new Refusal("stale", "It exists already.");
      if (call.query.has("renameTo") || (change.action === "delete" && !hasPeriods(kind)))
        found(stored, noun, key.at(-1));
      return change.action === "delete" && !stored ? { changes: [] } : planEdit(policy, change);
    };
    return write(call, { action: actionOf(change), plan });
  }

  const one: Route[] = [
    {
      method: "GET",
      path,
      group,
      summary: `${kind === "settings" ? "The" : "One"} ${noun}, with an ETag for If-Match.`,
      parameters: VIEWED,
      gives,
      async handle(call) {
        const { engine, revision } = await viewOf(call);
        const entity = found(engine.policy[kind].get(joinKey(...keyIn(call))), noun, call.params.at(-1));
        return { revision, body: written(entity), headers: { ETag: `"${versionOf(entity)}"` } };
      },
    },
    {
      method: "PUT",
      path,
      group,
      summary: hasPeriods(kind)
        ? `Makes the ${noun}, or replaces its periods. A conflict is refused.`
        : `Makes or replaces the ${noun}.${kind === "role" ? " Its members stay, unless they are given." : ""}`,
      parameters: hasPeriods(kind) || kind === "settings" ? WRITTEN : ["renameTo", ...WRITTEN],
      takes: hasPeriods(kind)
        ? MEMBER_BODY
        : { ...schema, required: schema.required.filter((field) => !keyFields.includes(field)) },
      gives: WRITE_RESULT,
      async handle(call) {
        const [key, renameTo] = [keyIn(call), call.query.get("renameTo")];
        const body = hasPeriods(kind) ? await readPeriods(call) : await readEntityBody(call, kind, key);
        return edit(call, {
          action: "save",
          kind,
          body,
          ...(renameTo === null ? { key } : { key: [...key.slice(0, -1), renameTo], was: key }),
        });
      },
    },
  ];
  if (kind === "settings") return one;
  const list: Route = {
    method: "GET",
    path: path.replace(/(\/\{\w+\})+$/, ""),
    group,
    summary:
      kind === "membership"
        ? "Those who are assigned to the role by name."
        : `${capitalize(layer ? `${layer} roles` : KIND_NOUNS[kind][1])}, in order of key.`,
    parameters: [...PAGED, ...VIEWED],
    gives: pageOf(gives),
    async handle(call) {
      const { engine, revision } = await viewOf(call);
      if (kind === "membership")
        found(findRole(engine.policy, layer!, call.params[0]!), `${layer} role`, call.params[0]);
      const prefix = layer ? joinKey(...keyIn(call), "") : "";
      const all = listedByKey(engine, kind, prefix);
      return {
        revision,
        body: pageOfSorted(call.query, all, (entity) => keyOf(kind, entity), written),
      };
    },
  };
  const remove: Route = {
    method: "DELETE",
    path,
    group,
    summary: hasPeriods(kind)
      ? `Takes the ${noun} away. Doing so again changes nothing.`
      : `Deletes the ${noun}, and all that depends on it.`,
    parameters: WRITTEN,
    gives: WRITE_RESULT,
    handle: (call) => edit(call, { action: "delete", kind, keys: [keyIn(call)] }),
  };
  return [list, ...one, remove];
}

export const entityRoutes = RESOURCES.flatMap(routesOf);
