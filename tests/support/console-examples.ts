import { withQuery } from "./console-client";
import { ask, SMALL_HOSPITAL, textOf } from "./policies";
import { ADMIN, load, managing } from "./processes";
import { exampleWebhook } from "./webhook-receiver";

// A real call of every page, route and action of the console, which succeeds for whoever may make it.

/** The user to whom the account that is tried is linked. */
export const OWN_USER = "noah";

const REQUESTABLE_ROLES = Object.entries({ cover: "[owner]", relief: "[]" })
  .map(
    ([name, stages]) =>
      `  ${name}: { owners: [${OWN_USER}], requestable: { approvals: ${stages}, maxDuration: PT8H } }\n`,
  )
  .join("");

const REVIEW = {
  name: "A review",
  roles: ["invoice-clerk"],
  reviewers: { user: OWN_USER },
  due: "2999-01-01",
  repeat: "yearly",
};
const firstItemOf = (review) => `${review.slice(0, 8)}-1`;

/** Fills a new server. Revision 1, which has a logged decision, and a draft each have a user that the live policy lacks. */
export async function setScene(server) {
  const api = managing(server);
  const made = async (route, body) => (await api("POST", route, body)).json.id;

  const withLeaver = textOf(SMALL_HOSPITAL).replace("\nusers:\n", "\nusers:\n  - { id: leaver }\n");
  await load(server, withLeaver.replace("\nstaticRoles:\n", `\nstaticRoles:\n${REQUESTABLE_ROLES}`));
  await server.decide(ask("mina", "read", "handbook"));
  const [decision] = (await api("GET", "/decisions")).json.items;
  await api("DELETE", "/users/leaver");

  async function newDraft() {
    const id = await made("/drafts", { name: "A draft" });
    await api("PUT", `/users/joiner?draft=${id}`, {});
    return id;
  }
  const draft = await newDraft();
  const newWebhook = async () => made("/webhooks", await exampleWebhook());

  /** It waits for the account's own user. */
  async function newRequest(role = "cover") {
    const [pending] = (await api("GET", `/access-requests?status=pending&user=mina&role=${role}`)).json.items;
    return (
      pending?.id ?? made("/access-requests", { user: "mina", role, duration: "PT1H", reason: "Cover", task: role })
    );
  }

  const newReview = () => made("/access-reviews", REVIEW);

  return {
    api,
    newReview,
    review: await newReview(),
    newRequest,
    request: await newRequest(),
    draft,
    newDraft,
    webhook: await newWebhook(),
    newWebhook,
    newAccount: () => made("/accounts", { email: newEmail(), role: "analyst", password: ADMIN.password }),
    newKey: () => made("/keys", { name: "A key", scopes: ["read"] }),
    newSession: () => made("/sessions", { user: "cleo", roles: ["invoice-clerk"] }),
    revision: async () => Number((await api("GET", "/settings")).headers.get("x-policy-revision")),
    views: {
      live: "live",
      draft: `draft:${draft}`,
      revision: "revision:1",
      at: `at:${decision.at}`,
      decision: `decision:${decision.id}`,
    },
  };
}

const newEmail = () => `${crypto.randomUUID()}@example.org`;

const REQUEST = { user: "mina", operation: "write", type: "chart", object: "onc-1" };

export function pageExample(page, scene) {
  const examples = {
    "/attributes/[scope]/[name]": "/attributes/user/grade",
    "/constraints/[name]": "/constraints/raise-or-approve",
    "/drafts/[id]": `/drafts/${scene.draft}`,
    "/history/[sequence]": "/history/1",
    "/new-role/[layer]": "/new-role/static",
    "/object-types/[name]": "/object-types/chart",
    "/objects/[type]/[id]": "/objects/chart/onc-1",
    "/portal/requests/[id]": `/portal/requests/${scene.request}`,
    "/portal/reviews/[id]": `/portal/reviews/${scene.review}`,
    "/reviews/[id]": `/reviews/${scene.review}`,
    "/reviews/[id]/report": `/reviews/${scene.review}/report`,
    "/portal/roles/[name]": "/portal/roles/cover",
    "/request": "/request?operation=write&type=chart&id=onc-1&task=T-1",
    "/requests/[id]": `/requests/${scene.request}`,
    "/roles/[layer]": "/roles/static",
    "/roles/[layer]/[name]": "/roles/static/nurse",
    "/roles/[layer]/[name]/edit": "/roles/static/nurse/edit",
    "/simulator": withQuery("/simulator", REQUEST),
    "/users/[id]": "/users/mina",
    "/users/[id]/report": "/users/mina/report",
    "/webhooks/[id]": `/webhooks/${scene.webhook}`,
  };
  return examples[page] ?? page;
}

function staffList() {
  const form = new FormData();
  form.set("kind", "users");
  form.set("file", new Blob(["id,name\nivy,Ivy Lane\n"]), "staff.csv");
  return form;
}

const newUser = () => ({ action: "save", kind: "user", key: [crypto.randomUUID()], was: null, body: { name: "New" } });
const someUsers = { query: { merge: "true" }, body: { format: 1, users: [{ id: "ivy" }] } };
const supposition = { ...REQUEST, "suppose.add": "static:charge-nurse" };
const report = (query = {}) => ({ query: { format: "json", ...query } });

async function impactId({ draft }, client) {
  const { value } = await client.route("POST", `/compare?earlier=live&later=draft:${draft}`);
  return value?.id ?? "none, for a visitor who may not compare";
}

const ROUTE_EXAMPLES = {
  "GET /document": () => ({ query: { format: "json" } }),
  "GET /export?report=comparison": () => report({ left: "mina", right: "noah" }),
  "GET /export?report=decisions": () => report({ user: "mina", type: "handbook", operation: "read" }),
  "GET /export?report=directory-activity": () => report(),
  "GET /export?report=directory-groups": () => report(),
  "GET /export?report=findings": () => report(),
  "GET /export?report=history": () => report({ actor: ADMIN.email, q: "mina" }),
  "GET /export?report=impact": async (scene, client) => report({ id: await impactId(scene, client) }),
  "GET /export?report=attributes": () => report(),
  "GET /export?report=conflicts": () => report(),
  "GET /export?report=constraints": () => report(),
  "GET /export?report=object-types": () => report(),
  "GET /export?report=tests": () => report(),
  "GET /export?report=drafts": () => report(),
  "GET /export?report=sessions": () => report({ user: "mina" }),
  "GET /export?report=accounts": () => report(),
  "GET /export?report=requests": () => report({ user: "mina", q: "cover" }),
  "GET /export?report=keys": () => report(),
  "GET /export?report=delegations": () => report(),
  "GET /export?report=members": () => report({ layer: "static", role: "nurse" }),
  "GET /export?report=objects": () => report(),
  "GET /export?report=roles": () => report({ layer: "static" }),
  "GET /export?report=users": () => report(),
  "GET /export?report=matrix": () => report({ users: "mina" }),
  "GET /export?report=replay": ({ draft }) => report({ draft }),
  "GET /export?report=user-access": () => report({ user: "mina" }),
  "GET /export?report=who-can": () => report({ permission: '["chart","read"]', object: "onc-1" }),
  "GET /impact": async (scene, client) => ({ query: { id: await impactId(scene, client) } }),
  "GET /user-template": () => ({ query: { user: "mina" } }),
  "GET /inherited": () => ({ query: { layer: "static", junior: "nurse" } }),
  "GET /region": () => ({ query: { ...REQUEST, region: "1", offset: "0" } }),
  "GET /search": () => ({ query: { kind: "session", within: "cleo", q: "invoice" } }),
  "POST /compare": ({ views }) => ({ query: { earlier: views.live, later: views.draft } }),
  "GET /evidence": ({ review }) => ({ query: { id: review } }),
  "POST /complete-review": async ({ newReview }) => ({ query: { id: await newReview() } }),
  "POST /directory": () => ({ body: { mapping: { position: "title" } } }),
  "POST /document": () => someUsers,
  "POST /edit": () => ({ body: newUser() }),
  "POST /import": () => ({ query: { mode: "merge" }, body: staffList() }),
  "POST /import/inspect": () => ({ body: staffList() }),
  "POST /matches": () => ({ body: { layer: "static", rule: "user.grade >= 5", types: ["chart"], user: "mina" } }),
  "POST /mine": () => ({}),
  "POST /mine?from=file": () => ({ body: "user,permission\nann,read\nbob,read\n" }),
  "POST /mine/inspect": () => ({ body: staffList() }),
  "POST /mine/draft": async ({ revision }) => ({
    body: {
      name: "Mined",
      revision: await revision(),
      replaced: ["archivist"],
      sections: { staticRoles: { mined: { members: ["cleo"] } } },
    },
  }),
  "POST /publish": async ({ newDraft }) => ({ query: { id: await newDraft() } }),
  "POST /replay": ({ draft }) => ({ query: { draft } }),
  "POST /suppose": () => ({ query: supposition }),
  "POST /undo": () => ({ query: { revision: "2" } }),
  "POST /verify": () => ({}),
  "POST /what-if/impact": () => ({ query: { deleted: "static:nurse" } }),
  "POST /what-if?panel=filter": () => ({ query: REQUEST }),
  "POST /what-if?panel=when": () => ({ query: REQUEST }),
  "POST /what-if?panel=why": () => ({ query: REQUEST }),
};

/** For a row of the table of who may do what. A write to a draft is the same write, with a new draft named. */
export async function routeExample(row, scene, client) {
  const isToDraft = row.endsWith("?draft");
  const name = row.replace("?draft", "");
  const [method, path, variant] = name.split(/[ ?]/);
  const { query, body } = await ROUTE_EXAMPLES[name](scene, client);
  const draft = isToDraft && { draft: await scene.newDraft() };
  return { method, path, body, query: { ...Object.fromEntries(new URLSearchParams(variant)), ...query, ...draft } };
}

export const sendExample = (client, { method, path, query, body }, moreQuery = {}) =>
  client.route(method, withQuery(path, { ...query, ...moreQuery }), body);

async function firstChangeOfDraft({ api, newDraft }) {
  const id = await newDraft();
  const { version } = (await api("GET", `/drafts/${id}`)).json;
  return [id, version, 0];
}

const ACTION_EXAMPLES = {
  addAccount: () => ["A name", newEmail(), "analyst", ADMIN.password],
  changeAccount: async ({ newAccount }) => [await newAccount(), "auditor", false],
  changeOwnPassword: () => [ADMIN.password, ADMIN.password],
  changeSessionRoles: async ({ newSession }) => [await newSession(), ["invoice-approver"]],
  configureDecisionLog: () => [true, 7],
  // One's own, for whoever may start one.
  discardDraft: async ({ newDraft }, client) => [
    (await client.action("startDraft", "Mine")).value ?? (await newDraft()),
  ],
  dropFromDraft: firstChangeOfDraft,
  endSession: async ({ newSession }) => [await newSession()],
  async handOverRole({ api }) {
    await api("PUT", "/static-roles/group%2FPorters", {});
    return ["group/Porters"];
  },
  keepInDraft: firstChangeOfDraft,
  makeKey: () => ["A key", ["read"], "2999-01-01T00:00:00Z"],
  openSession: () => ["cleo", ["invoice-clerk"]],
  removeAccount: async ({ newAccount }) => [await newAccount()],
  revokeKey: async ({ newKey }) => [await newKey()],
  startDraft: () => ["A draft"],
  addWebhook: async () => Object.values(await exampleWebhook()),
  changeWebhook: async ({ webhook }) => [webhook, ...Object.values(await exampleWebhook())],
  pauseWebhook: async ({ newWebhook }) => [await newWebhook(), true],
  removeWebhook: async ({ newWebhook }) => [await newWebhook()],
  retryWebhook: ({ webhook }) => [webhook],
  rotateWebhookSecret: ({ webhook }) => [webhook],
  skipWebhookEntry: ({ webhook }) => [webhook, 1],
  testWebhook: ({ webhook }) => [webhook],
  previewCoverage: () => [{ roles: REVIEW.roles, reviewers: REVIEW.reviewers }],
  beginReview: () => [REVIEW],
  reassignInReview: ({ review }) => [review, { from: "mina" }, OWN_USER],
  sendReminders: ({ review }) => [review],
  abandonReview: async ({ newReview }) => [await newReview()],
  endSeries: ({ review }) => [review],
  decideInReview: ({ review }) => [review, [firstItemOf(review)], "keep", "A note"],
  askForRole: () => ["cover", "PT1H", "A reason", "T-1"],
  approve: async ({ newRequest }) => [await newRequest(), 0, "A note", "PT30M"],
  deny: async ({ newRequest }) => [await newRequest(), 0, "A note"],
  endAccessRequest: async ({ newRequest }) => [await newRequest()],
  async finishTask({ newRequest }) {
    // It is granted at once, and only a task with a grant is an owner's to complete.
    await newRequest("relief");
    return ["relief"];
  },
  addMember: () => ["cover", "dara", "A note", new Date(Date.now() + 3_600_000).toISOString()],
  removeMember: () => ["cover", "dara"],
  lend: () => ["charge-nurse", "cleo", "2999-01-01T00:00:00Z"],
  endLoan: () => ["charge-nurse", OWN_USER, "cleo"],
};

export const actionArguments = async (name, scene, client) => ACTION_EXAMPLES[name](scene, client);
