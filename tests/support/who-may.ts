// Who may do what, as docs/api.md and docs/console.md say. Never derive this from the code: it is what checks the code.

export const SCOPES = ["decide", "read", "administer", "provision", "govern"];

/** The scope that opens each route under /api/v1. Where there are two, either does. */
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

  // Access requests
  "GET /access-requests": "read or govern",
  "POST /access-requests": "govern",
  "GET /access-requests/{id}": "read or govern",
  "POST /access-requests/{id}/approval": "govern",
  "POST /access-requests/{id}/denial": "govern",
  "POST /access-requests/{id}/end": "govern",
  "GET /tasks": "read or govern",
  "POST /tasks/{task}/completion": "govern",
  "PUT /owned-roles/{role}/members/{user}": "govern",
  "DELETE /owned-roles/{role}/members/{user}": "govern",

  // Access reviews
  "GET /access-reviews": "read or govern",
  "POST /access-reviews": "administer",
  "POST /access-review-previews": "administer",
  "GET /access-reviews/{id}": "read or govern",
  "DELETE /access-reviews/{id}": "administer",
  "GET /access-reviews/{id}/items": "read or govern",
  "PUT /access-reviews/{id}/items/{item}": "govern",
  "POST /access-reviews/{id}/decisions": "govern",
  "POST /access-reviews/{id}/reassignment": "administer",
  "POST /access-reviews/{id}/reminders": "administer",
  "DELETE /access-reviews/{id}/repeat": "administer",
  "POST /access-reviews/{id}/completion": "administer",
  "GET /access-reviews/{id}/evidence": "read or govern",
  "GET /follow-ups": "read or govern",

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

export const ROLES = ["administrator", "auditor", "analyst", "member"];

export const STAFF = ["administrator", "auditor", "analyst"];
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
  "/": STAFF,
  "/access": STAFF,
  "/attributes": STAFF,
  "/attributes/[scope]/[name]": STAFF,
  "/constraints": STAFF,
  "/constraints/[name]": STAFF,
  "/delegations": STAFF,
  "/findings": STAFF,
  "/hierarchy": STAFF,
  "/new-role/[layer]": ADMINISTRATORS,
  "/object-types": STAFF,
  "/object-types/[name]": STAFF,
  "/objects": STAFF,
  "/objects/[type]/[id]": STAFF,
  "/policy": STAFF,
  "/role-counts": STAFF,
  "/roles/[layer]": STAFF,
  "/roles/[layer]/[name]": STAFF,
  "/roles/[layer]/[name]/edit": ADMINISTRATORS,
  "/settings": STAFF,
  "/simulator": STAFF,
  "/what-if": STAFF,
  "/tests": STAFF,
  "/users": STAFF,
  "/users/[id]": STAFF,
  "/users/[id]/report": STAFF,
};

/** They are about the running service, and are the same in every view. */
const SERVICE_PAGES = {
  "/accounts": HISTORY_READERS,
  "/decisions": STAFF,
  "/directory": HISTORY_READERS,
  "/drafts": STAFF,
  "/drafts/[id]": STAFF,
  "/history": HISTORY_READERS,
  "/history/[sequence]": HISTORY_READERS,
  "/integrate": STAFF,
  "/mining": STAFF,
  "/not-allowed": STAFF,
  "/password": STAFF,
  "/requests": HISTORY_READERS,
  "/requests/[id]": HISTORY_READERS,
  "/reviews": HISTORY_READERS,
  "/reviews/new": HISTORY_READERS,
  "/reviews/[id]": HISTORY_READERS,
  "/reviews/[id]/report": HISTORY_READERS,
  "/sessions": STAFF,
  "/tasks": HISTORY_READERS,
  "/webhooks": HISTORY_READERS,
  "/webhooks/[id]": HISTORY_READERS,
};

/** Each shows an account only what concerns its own user. */
const PORTAL_PAGES = {
  "/portal": ROLES,
  "/portal/approvals": ROLES,
  "/portal/password": ROLES,
  "/portal/requests": ROLES,
  "/portal/requests/[id]": ROLES,
  "/portal/reviews": ROLES,
  "/portal/reviews/[id]": ROLES,
  "/portal/roles": ROLES,
  "/portal/roles/[name]": ROLES,
  "/request": ROLES,
};

export const PAGES = { ...POLICY_PAGES, ...SERVICE_PAGES, ...PORTAL_PAGES };

/** An editor sends those who may not edit to the page that shows the same thing, and not to /not-allowed. */
export const PAGE_BEHIND_EDITOR = {
  "/new-role/[layer]": "/roles/[layer]",
  "/roles/[layer]/[name]/edit": "/roles/[layer]/[name]",
};

/** Under /api/console, and answered from the policy in view. What follows a "?" names a variant of the route. */
export const VIEWING_ROUTES = {
  "GET /document": STAFF,
  "GET /export?report=comparison": STAFF,
  "GET /export?report=findings": STAFF,
  "GET /export?report=attributes": STAFF,
  "GET /export?report=conflicts": STAFF,
  "GET /export?report=constraints": STAFF,
  "GET /export?report=object-types": STAFF,
  "GET /export?report=tests": STAFF,
  "GET /export?report=delegations": STAFF,
  "GET /export?report=members": STAFF,
  "GET /export?report=objects": STAFF,
  "GET /export?report=roles": STAFF,
  "GET /export?report=users": STAFF,
  "GET /export?report=matrix": STAFF,
  "GET /export?report=user-access": STAFF,
  "GET /export?report=who-can": STAFF,
  "GET /inherited": STAFF,
  "GET /user-template": STAFF,
  "GET /region": STAFF,
  "GET /search": STAFF,
  "POST /import/inspect": DRAFTERS,
  "POST /matches": STAFF,
  "POST /what-if?panel=filter": STAFF,
  "POST /what-if?panel=when": STAFF,
  "POST /what-if?panel=why": STAFF,
};

export const CONSOLE_ROUTES = {
  ...VIEWING_ROUTES,
  "GET /export?report=decisions": STAFF,
  "GET /export?report=drafts": STAFF,
  "GET /export?report=sessions": STAFF,
  "GET /export?report=accounts": HISTORY_READERS,
  "GET /export?report=keys": HISTORY_READERS,
  "GET /export?report=directory-activity": HISTORY_READERS,
  "GET /export?report=directory-groups": HISTORY_READERS,
  "GET /export?report=requests": HISTORY_READERS,
  "GET /export?report=history": HISTORY_READERS,
  "GET /export?report=impact": STAFF,
  "GET /export?report=replay": STAFF,
  "GET /impact": STAFF,
  "POST /what-if/impact": STAFF,
  "POST /compare": STAFF,
  "POST /mine": STAFF,
  "POST /mine?from=file": STAFF,
  "POST /mine/inspect": STAFF,
  "POST /replay": STAFF,
  "POST /verify": HISTORY_READERS,
  "GET /evidence": HISTORY_READERS,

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
  "POST /complete-review": ADMINISTRATORS,
  "POST /undo": ADMINISTRATORS,
};

export const ACTIONS = {
  changeOwnPassword: ROLES,
  startDraft: DRAFTERS,
  discardDraft: DRAFTERS,
  dropFromDraft: DRAFTERS,
  keepInDraft: DRAFTERS,
  previewCoverage: HISTORY_READERS,
  beginReview: HISTORY_READERS,
  reassignInReview: HISTORY_READERS,
  sendReminders: HISTORY_READERS,
  abandonReview: HISTORY_READERS,
  endSeries: HISTORY_READERS,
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

/** What they do depends on the account's user, and not on its role. They may change the live policy. */
export const PORTAL_ACTIONS = {
  askForRole: ROLES,
  approve: ROLES,
  deny: ROLES,
  endAccessRequest: ROLES,
  finishTask: ROLES,
  addMember: ROLES,
  removeMember: ROLES,
  lend: ROLES,
  endLoan: ROLES,
  decideInReview: ROLES,
};

/** Who may open each kind of view, on a page or route that is open to them. */
export const VIEWS = {
  live: STAFF,
  draft: STAFF,
  revision: HISTORY_READERS,
  at: HISTORY_READERS,
  decision: HISTORY_READERS,
};

/** An analyst reads the decision log, and so may see a logged decision made again. */
export const VIEWS_IN_SIMULATOR = { ...VIEWS, decision: STAFF };

export const SIMULATOR = [
  "/simulator",
  "GET /region",
  "POST /what-if?panel=when",
  "POST /what-if?panel=why",
  "POST /what-if?panel=filter",
];
