import { listConflicts } from "../../../operations/access/list-conflicts";
import { listFindings } from "../../../operations/access/list-findings";
import { listPermissionUsers } from "../../../operations/access/list-permission-users";
import { listRoleHolders } from "../../../operations/access/list-role-holders";
import { listRolePermissions } from "../../../operations/access/list-role-permissions";
import { listTestResults } from "../../../operations/access/list-test-results";
import { listUserPermissions } from "../../../operations/access/list-user-permissions";
import { listUserRoles } from "../../../operations/access/list-user-roles";
import { simulateRequest, SIMULATION } from "../../../operations/access/simulate-request";
import { LAYERS, type Layer } from "../../../rules/attributes";
import { PAGED, route, VIEWED } from "../route";

const group = "Effective access";
const LISTED = [...PAGED, ...VIEWED] as const;

const routesOfLayer = (layer: Layer) => [
  route({
    method: "GET",
    path: `/${layer}-roles/{role}/holders`,
    group,
    summary: "Everyone who has the role in any way, through a senior too.",
    operation: listRoleHolders,
    query: LISTED,
    input: ({ params }) => ({ layer, role: params.role }),
  }),
  route({
    method: "GET",
    path: `/${layer}-roles/{role}/permissions`,
    group,
    summary: "All that the role lists or inherits.",
    operation: listRolePermissions,
    query: ["type", ...LISTED],
    input: ({ params }) => ({ layer, role: params.role }),
  }),
];

export const ACCESS_ROUTES = [
  route({
    method: "GET",
    path: "/users/{id}/roles",
    group,
    summary: "A user's static roles, inherited ones included, each with why.",
    operation: listUserRoles,
    query: LISTED,
  }),
  route({
    method: "GET",
    path: "/users/{id}/permissions",
    group,
    summary: "A user's effective permissions: an upper bound over every session and context.",
    operation: listUserPermissions,
    query: ["type", "object", ...LISTED],
  }),
  route({
    method: "GET",
    path: "/object-types/{name}/operations/{operation}/users",
    group,
    summary: "Who can do this, and how.",
    operation: listPermissionUsers,
    query: ["object", ...LISTED],
    input: ({ params }) => ({ type: params.name, operation: params.operation }),
  }),
  ...LAYERS.flatMap(routesOfLayer),
  route({
    method: "GET",
    path: "/conflicts",
    group,
    summary: "Users who break an assignment constraint, with the path to each role.",
    operation: listConflicts,
    query: LISTED,
  }),
  route({
    method: "GET",
    path: "/findings",
    group,
    summary: "What is wrong or needless in the policy.",
    operation: listFindings,
    query: LISTED,
  }),
  route({
    method: "GET",
    path: "/test-results",
    group,
    summary: "The policy's tests, each with its outcome.",
    operation: listTestResults,
    query: LISTED,
  }),
  route({
    method: "POST",
    path: "/simulations",
    group,
    summary:
      "Decides an AuthZEN request with its trace, at any instant and with any roles. A denial comes with what would fix it. Nothing is logged.",
    operation: simulateRequest,
    query: ["revision", "draft"],
    body: SIMULATION,
  }),
];
