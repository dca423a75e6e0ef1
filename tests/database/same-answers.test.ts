import { writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { signedIn } from "../support/console-client";
import { hospitalServer } from "../support/hospital-server";
import { HOSPITAL, SMALL_HOSPITAL, textOf } from "../support/policies";
import { ADMIN, load, managing, runCommand, scratchFolder } from "../support/processes";

const server = hospitalServer();
const api = managing(server);

let administrator;
beforeAll(async () => void (administrator = await signedIn(server)));

async function command(...args) {
  const { code, stdout, stderr } = await runCommand(args, { env: server.env });
  expect(code, stderr).toBe(0);
  return stdout;
}

const newDraft = async () => (await api("POST", "/drafts", { name: "A draft" })).json.id;

const EFFECTS = ["gained", "lost", "changed"];
const inWords = ({ effect, user, operation, type, from, before, after }) =>
  `${effect} ${user} ${operation} ${type} from ${from ?? "now"}: ${before ?? "none"} to ${after ?? "none"}`;

function impactOfDryRun(answer) {
  const rows = EFFECTS.flatMap((effect) => answer[effect].map((row) => inWords({ ...row, effect })));
  return {
    rows: [...rows, ...answer.later.map(inWords)].sort(),
    totals: answer.totals,
    liftedGuards: answer.liftedGuards,
  };
}

async function impactInConsole(route, body = undefined) {
  const { id, totals, liftedGuards } = (await administrator.route("POST", route, body)).value.review;
  const { rows } = (await administrator.route("GET", `/export?report=impact&format=json&id=${id}`)).value;
  return { rows: rows.map(inWords).sort(), totals, liftedGuards };
}

/** What a commit leaves behind, when it starts from the small hospital. */
async function resultOf(commit) {
  await load(server, textOf(SMALL_HOSPITAL));
  await commit();
  const [{ action, note }] = (await api("GET", "/history?limit=1")).json.items;
  return { action, note, policy: (await api("GET", "/policy")).json };
}

describe.each([
  { action: "policy.replace", query: "merge=false&note=Why", flags: ["--note", "Why"] },
  { action: "policy.merge", query: "merge=true&note=Why", flags: ["--note", "Why", "--merge"] },
])("a document, as $action,", ({ action, query, flags }) => {
  // The larger hospital takes nothing away by itself.
  const document = textOf(HOSPITAL).replace("{ id: paul,", "{ id: paul, disabled: true,");
  const file = path.join(scratchFolder(), "policy.yaml");
  writeFileSync(file, document);

  test("has the same preview in the console, the API and the command line", async () => {
    const inApi = impactOfDryRun((await api("PUT", `/policy?${query}&dryRun=true`, document)).json);
    const inCommand = impactOfDryRun(JSON.parse(await command("import", file, "--dry-run", "--json", ...flags)));
    for (const effect of EFFECTS) expect(inApi.totals[effect].users, effect).toBeGreaterThan(0);
    expect(await impactInConsole(`/document?${query}`, document)).toEqual(inApi);
    expect(inCommand).toEqual(inApi);
  });

  test("leaves the same policy and log entry through each", async () => {
    const byApi = await resultOf(() => api("PUT", `/policy?${query}&liftGuards=true`, document));
    expect(byApi).toMatchObject({ action, note: expect.stringContaining("Why") });
    expect(await resultOf(() => administrator.confirmed(`/document?${query}`, document))).toEqual(byApi);
    expect(await resultOf(() => command("import", file, "--lift-guards", ...flags))).toEqual(byApi);
  });
});

describe.each([
  {
    action: "draft.publish",
    async prepare() {
      const draft = await newDraft();
      await api("DELETE", `/static-roles/prescriber?draft=${draft}`);
      return { inApi: `/drafts/${draft}/publication?note=Why`, inConsole: `/publish?id=${draft}&note=Why` };
    },
  },
  {
    action: "policy.undo",
    async prepare() {
      const { revision } = (await api("DELETE", "/static-roles/prescriber")).json;
      return { inApi: `/revisions/${revision}/undo?note=Why`, inConsole: `/undo?revision=${revision}&note=Why` };
    },
  },
])("$action", ({ action, prepare }) => {
  test("has the same preview in the console and the API", async () => {
    const paths = await prepare();
    const inApi = impactOfDryRun((await api("POST", `${paths.inApi}&dryRun=true`)).json);
    expect(inApi.rows).not.toEqual([]);
    expect(await impactInConsole(paths.inConsole)).toEqual(inApi);
  });

  test("leaves the same policy and log entry through each", async () => {
    const byApi = await resultOf(async () => api("POST", (await prepare()).inApi));
    const byConsole = await resultOf(async () => administrator.confirmed((await prepare()).inConsole));
    // The two undo revisions with different numbers.
    const unnumbered = (result) => ({ ...result, note: result.note.replace(/\d+/, "N") });
    expect(byApi).toMatchObject({ action, note: expect.stringContaining("Why") });
    expect(unnumbered(byConsole)).toEqual(unnumbered(byApi));
  });
});

test.each(["yaml", "json"])("the exported %s is the same live, in a draft and at a past revision", async (format) => {
  const { revision } = (await api("PUT", "/users/leaver", {})).json;
  await api("DELETE", "/users/leaver");
  const draft = await newDraft();
  await api("PUT", `/users/joiner?draft=${draft}`, {});

  async function exported(view, query) {
    const inApi = await api("GET", `/policy?format=${format}${query}`);
    const inConsole = await administrator.route("GET", `/document?format=${format}&view=${view}`);
    expect(inConsole.text, view).toBe(inApi.text);
    return inApi.text;
  }
  const live = await exported("live", "");
  expect(live).not.toMatch(/joiner|leaver/);
  expect(await exported(`draft:${draft}`, `&draft=${draft}`)).toContain("joiner");
  expect(await exported(`revision:${revision}`, `&revision=${revision}`)).toContain("leaver");
  expect(await command("export", ...(format === "json" ? ["--json"] : []))).toBe(live);
});

test("discarding a draft that is gone is 404 in the console and the API", async () => {
  const draft = await newDraft();
  expect((await administrator.action("discardDraft", draft)).status).toBe(200);
  expect((await api("DELETE", `/drafts/${draft}`)).status).toBe(404);
  expect((await administrator.action("discardDraft", draft)).status).toBe(404);
});

test("the short lists and the sessions are exported with what the API has, as far as the search selects", async () => {
  const made = async (route, body) => (await api("POST", route, body)).json;
  const draft = await made("/drafts", { name: "Exported draft" });
  const session = await made("/sessions", { user: "cleo", roles: ["invoice-clerk"] });
  await made("/sessions", { user: "mina", roles: ["nurse"] });
  await made("/keys", { name: "Exported key", scopes: ["read", "decide"] });
  const [policyTest] = (await api("GET", "/policy")).json.tests;
  const expected = {
    "constraints&q=raise": {
      name: "raise-or-approve",
      roles: "invoice-approver; invoice-clerk",
      max: 1,
      form: "session",
    },
    conflicts: { user: "remy", constraint: "prescribe-or-dispense", through: "dispenser; doctor → prescriber" },
    [`tests&q=${encodeURIComponent(policyTest.name)}`]: { name: policyTest.name, user: policyTest.user, passes: true },
    "attributes&q=onCall": { scope: "user", name: "onCall", type: "boolean", dynamic: true },
    "object-types&q=archive": { name: "archive", operations: "purge", guardedByDynamicRoles: "purge" },
    accounts: { email: ADMIN.email, role: "administrator", disabled: false },
    "keys&q=Exported": { name: "Exported key", scopes: "decide; read", revokedAt: null },
    "drafts&q=Exported": { id: draft.id, name: "Exported draft", startedBy: "API key FA_RBAC_API_KEY" },
    "sessions&user=cleo": { id: session.id, user: "cleo", chosenRoles: "invoice-clerk", openedAt: session.createdAt },
  };
  for (const [report, row] of Object.entries(expected)) {
    const { value } = await administrator.route("GET", `/export?format=json&report=${report}`);
    expect.soft(value.rows, report).toMatchObject([row]);
  }
});
