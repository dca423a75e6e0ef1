import { ask, SMALL_HOSPITAL, textOf } from "./policies";
import { exampleWebhook } from "./webhook-receiver";

export function fillPath(path, segments) {
  const remaining = [...segments];
  return path.replace(/\{\w+\}/g, () => remaining.shift());
}

/** A real call of a management route, on things that exist in the small hospital or are made for it. */
export async function exampleOf(api, { method, path, takesBody }) {
  const made = async (route, body) => (await api("POST", route, body)).json.id;
  const account = () => ({ email: `${crypto.randomUUID()}@example.org`, role: "analyst", password: "long enough" });
  const session = { user: "cleo", roles: ["invoice-clerk"] };
  const key = { name: "Another", scopes: ["read"] };
  async function draft() {
    const id = await made("/drafts", { name: "A draft" });
    await api("PUT", `/users/new?draft=${id}`, {});
    return id;
  }
  /** Each one follows the log for as long as its server runs, so they are reused. */
  async function webhook() {
    const [existing] = (await api("GET", "/webhooks")).json.items;
    return existing?.id ?? made("/webhooks", await exampleWebhook());
  }
  async function requestable() {
    const role = { owners: ["noah"], requestable: { approvals: ["owner"], maxDuration: "PT8H" } };
    await api("PUT", "/static-roles/cover", role);
  }
  async function accessRequest() {
    const asked = { user: "mina", role: "cover", duration: "PT1H", reason: "Cover", task: crypto.randomUUID() };
    await requestable();
    for (const { id } of (await api("GET", "/access-requests?status=pending")).json.items)
      await api("POST", `/access-requests/${id}/end`, { by: "mina" });
    if (method === "POST" && path === "/access-requests") return [[], asked];
    return [[await made("/access-requests", asked)], { by: "noah", note: "A note" }];
  }
  const coverage = { roles: ["invoice-clerk"], reviewers: { user: "noah" } };
  async function accessReview() {
    const terms = { name: "A review", ...coverage, due: "2999-01-01" };
    if (path === "/access-reviews") return [[], terms];
    const id = await made("/access-reviews", terms);
    const item = `${id.slice(0, 8)}-1`;
    const decision = { by: "noah", decision: "revoke", note: "A note" };
    const bodies = { decisions: { ...decision, items: [item] }, reassignment: { from: "noah", to: "mina" } };
    return [[id, item], bodies[path.split("/").at(-1)] ?? decision];
  }
  const resource = path.split("/")[1];
  const [values, givenBody] = (await {
    policy: () => [[], textOf(SMALL_HOSPITAL)],
    users: () => [["mina"]],
    objects: () => [["chart", "onc-1"]],
    "object-types": () => [[method === "DELETE" ? "handbook" : "chart", "read"]],
    attributes: async () => (await api("PUT", "/attributes/user/spare", { type: "ip" }), [["user", "spare"]]),
    "static-roles": () => [["invoice-clerk", "cleo"]],
    "dynamic-roles": () => [["saturday-night", "mina"]],
    "object-roles": async () => (await api("PUT", "/object-roles/own-ward/members/mina"), [["own-ward", "mina"]]),
    constraints: () => [["raise-or-approve"]],
    delegations: () => [["charge-nurse", "noah", "mina"], { until: "2999-01-01T00:00:00Z" }],
    tests: () => [["until its end"]],
    sessions: async () => [
      [await made("/sessions", session), "staff"],
      method === "POST" ? session : { roles: ["staff"] },
    ],
    drafts: async () => [[await draft()], { name: "Another" }],
    accounts: async () => [[await made("/accounts", account())], method === "POST" ? account() : { disabled: true }],
    keys: async () => [[await made("/keys", key)], key],
    async directory() {
      await api("PUT", "/static-roles/group%2FPorters", {});
      return [["group/Porters"], { mapping: { position: "title" } }];
    },
    webhooks: async () => [[await webhook()], path.endsWith("/skip") ? { sequence: 1 } : await exampleWebhook()],
    "access-reviews": accessReview,
    "access-review-previews": () => [[], coverage],
    "access-requests": accessRequest,
    tasks: async () => (await accessRequest(), [["T-1"], {}]),
    async "owned-roles"() {
      await requestable();
      return [["cover", "mina"], { by: "noah", until: new Date(Date.now() + 3_600_000).toISOString() }];
    },
    history: () => [["2"]],
    revisions: async () => [[(await api("PUT", "/users/new", {})).json.revision]],
    filters: () => [[], ask("noah", "write", "chart")],
    simulations: () => [[], ask("mina", "write", "chart", "onc-1")],
    "decision-log": () => [[], { enabled: true, retentionDays: 7 }],
  }[resource]?.()) ?? [[]];
  const variables = path.match(/\{\w+\}/g) ?? [];
  const segments = variables.map((_, index) => encodeURIComponent(values[index]));
  const url = fillPath(path, segments) + (resource === "owned-roles" && !takesBody ? "?by=noah" : "");
  const body = takesBody ? (givenBody ?? (await api("GET", url)).json) : undefined;
  return { url, segments, body };
}
