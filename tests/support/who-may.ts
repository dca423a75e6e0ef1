// Who may do what, as docs/api.md and docs/console.md say. Never derive this from the code: it is what checks the code.

export const SCOPES = ["decide", "read", "administer", "provision"];

/** The one scope that opens each route under /api/v1. */
export const MANAGEMENT_ROUTES = {
  // The whole policy
  "GET /policy": "read",
  "PUT /policy": "administer",
  "GET /settings": "read",
  "PUT /settings": "administer",
  "GET /tests": "read",
  "GET /tests/{name}": "read",
  "PUT /tests/{name}": "administer",
  "DELETE /tests/{name}": "administer",

  // Users and objects
  "GET /users": "read",
  "GET /users/{id}": "read",
  "PUT /users/{id}": "administer",
  "DELETE /users/{id}": "administer",
  "GET /objects": "read",
  "GET /objects/{type}/{id}": "read",
  "PUT /objects/{type}/{id}": "administer",
  "DELETE /objects/{type}/{id}": "administer",
  "GET /object-types": "read",
  "GET /object-types/{name}": "read",
  "PUT /object-types/{name}": "administer",
  "DELETE /object-types/{name}": "administer",
  "GET /attributes": "read",
  "GET /attributes/{scope}/{name}": "read",
  "PUT /attributes/{scope}/{name}": "administer",
  "DELETE /attributes/{scope}/{name}": "administer",

  // Static roles
  "GET /static-roles": "read",
  "GET /static-roles/{role}": "read",
  "PUT /static-roles/{role}": "administer",
  "DELETE /static-roles/{role}": "administer",
  "GET /static-roles/{role}/members": "read",
  "GET /static-roles/{role}/members/{user}": "read",
  "PUT /static-roles/{role}/members/{user}": "administer",
  "DELETE /static-roles/{role}/members/{user}": "administer",
  "GET /static-roles/{role}/holders": "read",
  "GET /static-roles/{role}/permissions": "read",

  // Dynamic roles
  "GET /dynamic-roles": "read",
  "GET /dynamic-roles/{role}": "read",
  "PUT /dynamic-roles/{role}": "administer",
  "DELETE /dynamic-roles/{role}": "administer",
  "GET /dynamic-roles/{role}/members": "read",
  "GET /dynamic-roles/{role}/members/{user}": "read",
  "PUT /dynamic-roles/{role}/members/{user}": "administer",
  "DELETE /dynamic-roles/{role}/members/{user}": "administer",
  "GET /dynamic-roles/{role}/holders": "read",
  "GET /dynamic-roles/{role}/permissions": "read",

  // Object roles
  "GET /object-roles": "read",
  "GET /object-roles/{role}": "read",
  "PUT /object-roles/{role}": "administer",
  "DELETE /object-roles/{role}": "administer",
  "GET /object-roles/{role}/members": "read",
  "GET /object-roles/{role}/members/{user}": "read",
  "PUT /object-roles/{role}/members/{user}": "administer",
  "DELETE /object-roles/{role}/members/{user}": "administer",
  "GET /object-roles/{role}/holders": "read",
  "GET /object-roles/{role}/permissions": "read",

  // Constraints and delegations
  "GET /constraints": "read",
  "GET /constraints/{name}": "read",
  "PUT /constraints/{name}": "administer",
  "DELETE /constraints/{name}": "administer",
  "GET /delegations": "read",
  "GET /delegations/{role}/{by}/{to}": "read",
  "PUT /delegations/{role}/{by}/{to}": "administer",
  "DELETE /delegations/{role}/{by}/{to}": "administer",

  // Review. A simulation is posted, but only reads.
  "GET /users/{id}/roles": "read",
  "GET /users/{id}/permissions": "read",
  "GET /object-types/{name}/operations/{operation}/users": "read",
  "GET /conflicts": "read",
  "GET /findings": "read",
  "GET /test-results": "read",
  "POST /simulations": "read",

  // Sessions belong to the application that asks for decisions, even to read.
  "GET /sessions": "decide",
  "POST /sessions": "decide",
  "GET /sessions/{id}": "decide",
  "PUT /sessions/{id}": "decide",
  "DELETE /sessions/{id}": "decide",
  "PUT /sessions/{id}/roles/{role}": "decide",
  "DELETE /sessions/{id}/roles/{role}": "decide",
  "GET /sessions/{id}/permissions": "decide",

  // Query filters
  "POST /filters": "decide",

  // Drafts
  "GET /drafts": "read",
  "POST /drafts": "administer",
  "GET /drafts/{id}": "read",
  "DELETE /drafts/{id}": "administer",
  "GET /drafts/{id}/replay": "read",
  "POST /drafts/{id}/publication": "administer",

  // History and the decision log
  "GET /history": "read",
  "GET /history/{sequence}/changes": "read",
  "GET /verification": "read",
  "POST /revisions/{revision}/undo": "administer",
  "GET /decisions": "read",
  "GET /decision-log": "read",
  "PUT /decision-log": "administer",

  // The directory. Its own key, with the scope provision, opens nothing here.
  "GET /directory": "read",
  "PUT /directory": "administer",
  "GET /directory/groups": "read",
  "PUT /directory/groups/{role}": "administer",
  "GET /directory/activity": "read",

  // Webhooks
  "GET /webhooks": "read",
  "POST /webhooks": "administer",
  "GET /webhooks/{id}": "read",
  "PUT /webhooks/{id}": "administer",
  "DELETE /webhooks/{id}": "administer",
  "GET /webhooks/{id}/deliveries": "read",
  "POST /webhooks/{id}/secret": "administer",
  "POST /webhooks/{id}/test": "administer",
  "POST /webhooks/{id}/retry": "administer",
  "POST /webhooks/{id}/skip": "administer",

  // Accounts and keys
  "GET /accounts": "read",
  "POST /accounts": "administer",
  "PUT /accounts/{id}": "administer",
  "DELETE /accounts/{id}": "administer",
  "GET /keys": "read",
  "POST /keys": "administer",
  "DELETE /keys/{id}": "administer",
};

export const AUTHZEN_ROUTES = {
  "POST /access/v1/evaluation": "decide",
  "POST /access/v1/evaluations": "decide",
  "POST /access/v1/search/subject": "decide",
  "POST /access/v1/search/resource": "decide",
  "POST /access/v1/search/action": "decide",
};

export const MONITORING_ROUTES = { "GET /metrics": "read" };

export const ROLES = ["administrator", "auditor", "analyst"];

const EVERY_ROLE = ROLES;
const ADMINISTRATORS = ["administrator"];
const HISTORY_READERS = ["administrator", "auditor"];
const DRAFTERS = ["administrator", "analyst"];

/** They come before a sign-in, and have tests of their own. */
export const BEFORE_SIGN_IN = {
  pages: ["/setup", "/sign-in"],
  routes: ["GET /api/auth/[...nextauth]", "POST /api/auth/[...nextauth]"],
  actions: ["completeSetup"],
};

/** They show the policy in view. */
export const POLICY_PAGES = {
  "/": EVERY_ROLE,
  "/access": EVERY_ROLE,
  "/attributes": EVERY_ROLE,
  "/attributes/[scope]/[name]": EVERY_ROLE,
  "/constraints": EVERY_ROLE,
  "/constraints/[name]": EVERY_ROLE,
  "/delegations": EVERY_ROLE,
  "/findings": EVERY_ROLE,
  "/hierarchy": EVERY_ROLE,
  "/new-role/[layer]": ADMINISTRATORS,
  "/object-types": EVERY_ROLE,
  "/object-types/[name]": EVERY_ROLE,
  "/objects": EVERY_ROLE,
  "/objects/[type]/[id]": EVERY_ROLE,
  "/policy": EVERY_ROLE,
  "/role-counts": EVERY_ROLE,
  "/roles/[layer]": EVERY_ROLE,
  "/roles/[layer]/[name]": EVERY_ROLE,
  "/roles/[layer]/[name]/edit": ADMINISTRATORS,
  "/settings": EVERY_ROLE,
  "/simulator": EVERY_ROLE,
  "/what-if": EVERY_ROLE,
  "/tests": EVERY_ROLE,
  "/users": EVERY_ROLE,
  "/users/[id]": EVERY_ROLE,
  "/users/[id]/report": EVERY_ROLE,
};

/** They are about the running service, and are the same in every view. */
const SERVICE_PAGES = {
  "/accounts": HISTORY_READERS,
  "/decisions": EVERY_ROLE,
  "/directory": HISTORY_READERS,
  "/drafts": EVERY_ROLE,
  "/drafts/[id]": EVERY_ROLE,
  "/history": HISTORY_READERS,
  "/history/[sequence]": HISTORY_READERS,
  "/integrate": EVERY_ROLE,
  "/mining": EVERY_ROLE,
  "/not-allowed": EVERY_ROLE,
  "/password": EVERY_ROLE,
  "/sessions": EVERY_ROLE,
  "/webhooks": HISTORY_READERS,
  "/webhooks/[id]": HISTORY_READERS,
};

export const PAGES = { ...POLICY_PAGES, ...SERVICE_PAGES };

/** An editor sends those who may not edit to the page that shows the same thing, and not to /not-allowed. */
export const PAGE_BEHIND_EDITOR = {
  "/new-role/[layer]": "/roles/[layer]",
  "/roles/[layer]/[name]/edit": "/roles/[layer]/[name]",
};

/** Under /api/console, and answered from the policy in view. What follows a "?" names a variant of the route. */
export const VIEWING_ROUTES = {
  "GET /document": EVERY_ROLE,
  "GET /export?report=comparison": EVERY_ROLE,
  "GET /export?report=findings": EVERY_ROLE,
  "GET /export?report=attributes": EVERY_ROLE,
  "GET /export?report=conflicts": EVERY_ROLE,
  "GET /export?report=constraints": EVERY_ROLE,
  "GET /export?report=object-types": EVERY_ROLE,
  "GET /export?report=tests": EVERY_ROLE,
  "GET /export?report=delegations": EVERY_ROLE,
  "GET /export?report=members": EVERY_ROLE,
  "GET /export?report=objects": EVERY_ROLE,
  "GET /export?report=roles": EVERY_ROLE,
  "GET /export?report=users": EVERY_ROLE,
  "GET /export?report=matrix": EVERY_ROLE,
  "GET /export?report=user-access": EVERY_ROLE,
  "GET /export?report=who-can": EVERY_ROLE,
  "GET /inherited": EVERY_ROLE,
  "GET /user-template": EVERY_ROLE,
  "GET /region": EVERY_ROLE,
  "GET /search": EVERY_ROLE,
  "POST /import/inspect": DRAFTERS,
  "POST /matches": EVERY_ROLE,
  "POST /what-if?panel=filter": EVERY_ROLE,
  "POST /what-if?panel=when": EVERY_ROLE,
  "POST /what-if?panel=why": EVERY_ROLE,
};

export const CONSOLE_ROUTES = {
  ...VIEWING_ROUTES,
  "GET /export?report=decisions": EVERY_ROLE,
  "GET /export?report=drafts": EVERY_ROLE,
  "GET /export?report=sessions": EVERY_ROLE,
  "GET /export?report=accounts": HISTORY_READERS,
  "GET /export?report=keys": HISTORY_READERS,
  "GET /export?report=directory-activity": HISTORY_READERS,
  "GET /export?report=directory-groups": HISTORY_READERS,
  "GET /export?report=history": HISTORY_READERS,
  "GET /export?report=impact": EVERY_ROLE,
  "GET /export?report=replay": EVERY_ROLE,
  "GET /impact": EVERY_ROLE,
  "POST /what-if/impact": EVERY_ROLE,
  "POST /compare": EVERY_ROLE,
  "POST /mine": EVERY_ROLE,
  "POST /mine?from=file": EVERY_ROLE,
  "POST /mine/inspect": EVERY_ROLE,
  "POST /replay": EVERY_ROLE,
  "POST /verify": HISTORY_READERS,

  // Writes to a draft
  "POST /document?draft": DRAFTERS,
  "POST /edit?draft": DRAFTERS,
  "POST /import?draft": DRAFTERS,
  "POST /mine/draft": DRAFTERS,
  "POST /suppose?draft": DRAFTERS,

  // Writes to the live policy.
  "POST /document": ADMINISTRATORS,
  "POST /edit": ADMINISTRATORS,
  "POST /import": ADMINISTRATORS,
  "POST /suppose": ADMINISTRATORS,
  "POST /directory": ADMINISTRATORS,
  "POST /publish": ADMINISTRATORS,
  "POST /undo": ADMINISTRATORS,
};

export const ACTIONS = {
  changeOwnPassword: EVERY_ROLE,
  startDraft: DRAFTERS,
  discardDraft: DRAFTERS,
  dropFromDraft: DRAFTERS,
  keepInDraft: DRAFTERS,
  addAccount: ADMINISTRATORS,
  changeAccount: ADMINISTRATORS,
  removeAccount: ADMINISTRATORS,
  makeKey: ADMINISTRATORS,
  revokeKey: ADMINISTRATORS,
  handOverRole: ADMINISTRATORS,
  addWebhook: ADMINISTRATORS,
  changeWebhook: ADMINISTRATORS,
  pauseWebhook: ADMINISTRATORS,
  removeWebhook: ADMINISTRATORS,
  rotateWebhookSecret: ADMINISTRATORS,
  testWebhook: ADMINISTRATORS,
  retryWebhook: ADMINISTRATORS,
  skipWebhookEntry: ADMINISTRATORS,
  openSession: ADMINISTRATORS,
  changeSessionRoles: ADMINISTRATORS,
  endSession: ADMINISTRATORS,
  configureDecisionLog: ADMINISTRATORS,
};

/** Who may open each kind of view, on a page or route that is open to them. */
export const VIEWS = {
  live: EVERY_ROLE,
  draft: EVERY_ROLE,
  revision: HISTORY_READERS,
  at: HISTORY_READERS,
  decision: HISTORY_READERS,
};

/** An analyst reads the decision log, and so may see a logged decision made again. */
export const VIEWS_IN_SIMULATOR = { ...VIEWS, decision: EVERY_ROLE };

export const SIMULATOR = [
  "/simulator",
  "GET /region",
  "POST /what-if?panel=when",
  "POST /what-if?panel=why",
  "POST /what-if?panel=filter",
];
