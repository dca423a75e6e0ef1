import {
  ACCESS_STATES,
  accessInWords,
  accessOf,
  permissionsInReach,
  reachesPermission,
  rolesBehind,
  type Access,
} from "../../analysis/access/effective";
import { describerFor, holderDetails, holdersOf, staticRolesOf } from "../../analysis/access/role-holders";
import { permissionsOfAll } from "../../analysis/access/ways";
import { currentConflicts } from "../../analysis/conflicts/conflicts";
import { findFixesInSteps } from "../../analysis/fixes/fixes";
import { permissionKey } from "../../analysis/impact/scope";
import { FINDING_KINDS } from "../../analysis/lint/finding";
import { lintInSteps } from "../../analysis/lint/lint";
import { runPolicyTest } from "../../analysis/simulation/policy-tests";
import { reach } from "../../base/collections";
import { Refusal } from "../../base/refusal";
import { juniorsOf } from "../../engine/nodes";
import { readCircumstances } from "../../engine/read-circumstances";
import { explainMalformed, isAccessRequest } from "../../engine/request";
import { inSlices } from "../../jobs/slices";
import {
  ANY_OBJECT,
  COUNT,
  FLAG,
  INSTANT,
  listOf,
  NAME,
  NAMES,
  oneOf,
  shape,
  TEXT,
  type Schema,
} from "../../policy/document/schemas";
import { joinKey } from "../../policy/model";
import { LAYERS } from "../../rules/attributes";
import { readUsage } from "../../store/decision-records";
import { findSession } from "../authzen/decide";
import { PAGED, VIEWED, type Parameter } from "./parameters";
import { found, pageOf, pageOfSorted, pageOfUnsorted, userOf, viewOf, type Viewed } from "./reading";
import { readJsonBody, type Call, type Route } from "./route";

export const PERMISSION = shape({ type: NAME, operation: NAME }, ["type", "operation"]);
const STANDING = {
  state: oneOf(["held", "suspended", "not_held"]),
  grounds: listOf(ANY_OBJECT),
  suspendedBy: listOf(ANY_OBJECT),
};
const ACCESS = shape(
  { user: NAME, ...PERMISSION.properties, atMost: oneOf(ACCESS_STATES), conditions: TEXT, through: NAMES },
  ["user", "type", "operation", "atMost"],
);

function listing(
  path: string,
  summary: string,
  item: Schema,
  parameters: Parameter[],
  page: (view: Viewed, call: Call) => object | Promise<object>,
): Route {
  async function handle(call: Call) {
    const view = await viewOf(call);
    return { revision: view.revision, body: await page(view, call) };
  }
  return {
    method: "GET",
    path,
    group: "Review",
    summary,
    parameters: [...parameters, ...PAGED, ...VIEWED],
    gives: pageOf(item),
    handle,
  };
}

function writeAccess({ engine, at }: Viewed, access: Access) {
  const {
    entry,
    permission: { type, operation },
    state,
  } = access;
  return {
    user: entry.user.id,
    type,
    operation,
    atMost: state,
    conditions: accessInWords(engine, access, at),
    through: rolesBehind(engine, access, at),
  };
}

const ofType =
  (query: URLSearchParams) =>
  ({ type }: { type: string }) =>
    (query.get("type") ?? type) === type;

export const reviewRoutes: Route[] = [
  listing(
    "/users/{id}/roles",
    "A user's static roles, inherited ones included, each with why.",
    shape({ name: NAME, ...STANDING }, ["name", "state"]),
    [],
    ({ engine, at }, { params, query }) => {
      const entry = userOf(engine, params[0]);
      const describe = describerFor(engine, entry, at);
      return pageOfUnsorted(
        query,
        staticRolesOf(engine, entry, at),
        ({ name }) => name,
        (node) => {
          const role = describe(node);
          return { ...role, state: role.state === "active" ? "held" : role.state };
        },
      );
    },
  ),
  listing(
    "/users/{id}/permissions",
    "A user's effective permissions: an upper bound over every session and context.",
    ACCESS,
    ["type", "object"],
    (view, { params, query }) => {
      const { engine, at } = view;
      const entry = userOf(engine, params[0]);
      return pageOfSorted(
        query,
        permissionsInReach(engine, entry, at).filter(ofType(query)),
        permissionKey,
        (permission) => writeAccess(view, accessOf(engine, entry, permission, at, query.get("object") ?? undefined)),
      );
    },
  ),
  listing(
    "/object-types/{name}/operations/{operation}/users",
    "Who can do this, and how.",
    ACCESS,
    ["object"],
    (view, { params: [type, operation], query }) => {
      const { engine, at } = view;
      const permission = found(engine.graph.findPermission(type!, operation!), "permission", `${operation} ${type}`);
      const entries = [...engine.directory.users.values()].filter(reachesPermission(engine, permission, at));
      return pageOfUnsorted(
        query,
        entries,
        ({ user }) => user.id,
        (entry) => writeAccess(view, accessOf(engine, entry, permission, at, query.get("object") ?? undefined)),
      );
    },
  ),
  ...LAYERS.flatMap((layer) => {
    const roleOf = ({ engine }: Viewed, { params }: Call) =>
      found(engine.graph.roles[layer].get(params[0]!), `${layer} role`, params[0]);
    return [
      listing(
        `/${layer}-roles/{role}/holders`,
        "Everyone who has the role in any way, through a senior too.",
        shape({ user: NAME, ...STANDING, barredBy: NAME }, ["user", "state"]),
        [],
        (view, call) => {
          const node = roleOf(view, call);
          return pageOfUnsorted(
            call.query,
            holdersOf(view.engine, node, view.at),
            ({ entry }) => entry.user.id,
            (holder) => ({
              user: holder.entry.user.id,
              state: holder.state,
              ...holderDetails(view.engine, holder, node, view.at),
            }),
          );
        },
      ),
      listing(
        `/${layer}-roles/{role}/permissions`,
        "All that the role lists or inherits.",
        shape({ ...PERMISSION.properties, inherited: FLAG }, ["type", "operation"]),
        ["type"],
        (view, call) => {
          const node = roleOf(view, call);
          const permissions = [...permissionsOfAll(view.engine, reach([node], juniorsOf))].filter(ofType(call.query));
          return pageOfUnsorted(call.query, permissions, permissionKey, ({ type, operation, listedBy }) => ({
            type,
            operation,
            inherited: !listedBy[layer].has(node),
          }));
        },
      ),
    ];
  }),
  listing(
    "/conflicts",
    "Users who break an assignment constraint, with the path to each role.",
    shape({ user: NAME, constraint: NAME, form: TEXT, max: COUNT, paths: listOf(NAMES) }),
    [],
    ({ engine, at }, { query }) =>
      pageOfUnsorted(query, currentConflicts(engine, at), ({ user, constraint }) => joinKey(user, constraint)),
  ),
  listing(
    "/findings",
    "What is wrong or needless in the policy.",
    shape({ kind: oneOf(Object.keys(FINDING_KINDS)), message: TEXT, why: TEXT, place: ANY_OBJECT }),
    [],
    async ({ engine, at }, { store, query }) => {
      const steady = await store.live.steady(engine);
      const findings = await inSlices(lintInSteps(steady, at, await readUsage(store.db, at)));
      return pageOfUnsorted(
        query,
        findings,
        ({ kind, message }) => joinKey(kind, message),
        (finding) => ({ ...finding, why: FINDING_KINDS[finding.kind].why }),
      );
    },
  ),
  listing(
    "/test-results",
    "The policy's tests, each with its outcome.",
    shape({ name: NAME, passed: FLAG, expected: ANY_OBJECT, actual: ANY_OBJECT }),
    [],
    ({ engine }, { query }) =>
      pageOfUnsorted(
        query,
        engine.policy.test.values(),
        ({ name }) => name,
        (test) => runPolicyTest(engine, test),
      ),
  ),
  {
    method: "POST",
    path: "/simulations",
    group: "Review",
    summary:
      "Decides an AuthZEN request with its trace, at any instant and with any roles. A denial comes with what would fix it. Nothing is logged.",
    scope: "read",
    parameters: ["revision", "draft"],
    takes: {
      type: "object",
      required: ["subject", "action", "resource"],
      properties: { at: INSTANT, activeRoles: NAMES },
    },
    gives: shape(
      { decision: FLAG, context: ANY_OBJECT, trace: ANY_OBJECT, fixes: listOf(ANY_OBJECT), isCutShort: FLAG },
      ["decision", "trace"],
    ),
    async handle(call) {
      const request = await readJsonBody(call.request, ({ value }) => value);
      if (!isAccessRequest(request)) throw new Refusal("invalid", explainMalformed(request));
      const given = readCircumstances(request as object);
      if (typeof given === "string") throw new Refusal("invalid", given);
      const session = await findSession(call.service, request);
      const { engine: whole, revision, at } = await viewOf(call);
      const [engine, circumstances] = [
        whole.focusOn(request.subject.id, request.resource),
        { ...given, at: given.at ?? at, session },
      ];
      const explained = engine.explain(request, circumstances);
      return {
        revision,
        body: {
          ...explained,
          ...(!explained.decision && (await inSlices(findFixesInSteps(engine, { request, circumstances })))),
        },
      };
    },
  },
];
