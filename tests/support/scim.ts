export const USER = "urn:ietf:params:scim:schemas:core:2.0:User";
export const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

export const patchOf = (...Operations) => ({ schemas: ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], Operations });

/** Talks to a server as a directory does. */
export function directoryOf(server, token = undefined) {
  const call = (method, path, body = undefined, headers = {}) =>
    server.call(method, `/scim/v2${path}`, body, {
      "Content-Type": "application/scim+json",
      ...(token && { Authorization: `Bearer ${token}` }),
      ...headers,
    });
  async function create(endpoint, body) {
    const { status, text, json } = await call("POST", endpoint, body);
    if (status !== 201) throw new Error(`It was not created: ${text}`);
    return json;
  }
  const find = async (endpoint, filter, more = "") =>
    (await call("GET", `${endpoint}?filter=${encodeURIComponent(filter)}${more}`)).json.Resources;
  return {
    call,
    find,
    addUser: (userName, more = {}) => create("/Users", { schemas: [USER], userName, ...more }),
    addGroup: (displayName, ...users) =>
      create("/Groups", { displayName, members: users.map(({ id }) => ({ value: id })) }),
    user: async (userName) => (await find("/Users", `userName eq ${JSON.stringify(userName)}`))[0],
    read: async ({ id, meta }) => (await call("GET", `/${meta.resourceType}s/${id}`)).json,
    patch: ({ id, meta }, ...operations) => call("PATCH", `/${meta.resourceType}s/${id}`, patchOf(...operations)),
    put: ({ id, meta }, body) => call("PUT", `/${meta.resourceType}s/${id}`, body),
    remove: ({ id, meta }) => call("DELETE", `/${meta.resourceType}s/${id}`),
  };
}

/** Fictional. Engineers read code by their department, and a group can be made to inherit deployer. */
export const COMPANY = {
  format: 1,
  attributes: {
    user: {
      department: { type: "string", values: ["Engineering", "Finance"] },
      title: "string",
      email: "string",
      manager: "string",
      employeeNumber: "integer",
      site: "string",
    },
    object: { owner: "string" },
  },
  objectTypes: {
    code: { operations: ["read", "deploy"] },
    ledger: { operations: ["read", "audit"] },
    diary: { operations: ["read"] },
  },
  users: [
    { id: "olga", name: "Olga Ost", attributes: { department: "Finance", email: "olga@example.org" } },
    { id: "ivan", attributes: { department: "Engineering", manager: "olga" } },
  ],
  objects: [{ type: "diary", id: "1", attributes: { owner: "olga" } }],
  staticRoles: {
    engineer: { rule: 'user.department == "Engineering"', permissions: { code: ["read"] } },
    accountant: { rule: 'user.department == "Finance"', permissions: { ledger: ["read"] } },
    deployer: { delegable: true, permissions: { code: ["deploy"] } },
    auditor: { members: ["olga"], permissions: { ledger: ["audit"] } },
    staff: { everyone: true, permissions: { diary: ["read"] } },
  },
  objectRoles: { own: { everyone: true, rule: "object.owner == user.id", permissions: { diary: ["read"] } } },
  constraints: { apart: { roles: ["deployer", "auditor"] } },
};
