import { beforeAll, expect, test } from "vitest";
import { signedIn, withQuery } from "../support/console-client";
import { hospitalServer } from "../support/hospital-server";
import { managing } from "../support/processes";

const server = hospitalServer();
const api = managing(server);

let administrator;
beforeAll(async () => void (administrator = await signedIn(server)));

const OVERTAKEN = { status: "review", wasOvertaken: true };
const HANDBOOK_GUARD = { layer: "dynamic", type: "handbook", operation: "read" };

const deletionOf = (user) => ({ action: "delete", kind: "user", keys: [[user]] });
const exists = async (route) => (await api("GET", route)).status === 200;
const newDraft = async () => (await api("POST", "/drafts", { name: "A draft" })).json.id;
const guardHandbook = () =>
  api("PUT", "/object-types/handbook", { operations: ["read"], guarded: { dynamic: ["read"] } });
const handbookGuards = async () => (await api("GET", "/object-types/handbook")).json.guarded?.dynamic ?? [];

async function preview(path, body = undefined) {
  const { value } = await administrator.route("POST", path, body);
  expect(value).toMatchObject({ status: "review", wasOvertaken: false });
  return value;
}

async function confirm({ token }, path, body = undefined) {
  const { value, problem } = await administrator.route("POST", withQuery(path, { confirm: token }), body);
  return value ?? problem;
}

test("a change that another commit overtook comes back for review, and its fresh token commits it", async () => {
  const stale = await preview("/edit", deletionOf("paul"));
  const { revision } = (await api("PUT", "/static-roles/invoice-clerk/members/paul")).json;

  const fresh = await confirm(stale, "/edit", deletionOf("paul"));
  expect(fresh).toMatchObject(OVERTAKEN);
  expect(fresh.review.totals.lost.permissions).toBe(stale.review.totals.lost.permissions + 2);
  expect(await exists("/users/paul")).toBe(true);

  expect(await confirm(fresh, "/edit", deletionOf("paul"))).toMatchObject({ status: "done", revision: revision + 1 });
  expect(await exists("/users/paul")).toBe(false);
});

test("so does one whose own changes the other commit left as they were", async () => {
  const stale = await preview("/edit", deletionOf("paul"));
  await api("PUT", "/users/ivy", {});
  expect(await confirm(stale, "/edit", deletionOf("paul"))).toMatchObject(OVERTAKEN);
  expect(await exists("/users/paul")).toBe(true);
});

test("a token confirms only the body that was previewed", async () => {
  const regrading = (grade) => ({
    action: "save",
    kind: "user",
    key: ["mina"],
    body: { attributes: { position: "nurse", grade } },
  });
  const ofDeletion = await preview("/edit", deletionOf("paul"));
  const ofRegrading = await preview("/edit", regrading(5));

  expect(await confirm(ofDeletion, "/edit", deletionOf("remy"))).toMatchObject(OVERTAKEN);
  expect(await confirm(ofRegrading, "/edit", regrading(6))).toMatchObject(OVERTAKEN);
  expect(await exists("/users/remy")).toBe(true);
  expect((await api("GET", "/users/mina")).json.attributes.grade).toBe(2);

  expect(await confirm(ofDeletion, "/edit", deletionOf("paul"))).toMatchObject({ status: "done" });
});

test("an edit of a draft is overtaken by another edit of that draft", async () => {
  const draft = await newDraft();
  const path = `/edit?draft=${draft}`;
  const stale = await preview(path, deletionOf("paul"));
  await api("PUT", `/users/ivy?draft=${draft}`, {});

  const fresh = await confirm(stale, path, deletionOf("paul"));
  expect(fresh).toMatchObject(OVERTAKEN);
  expect(await exists(`/users/paul?draft=${draft}`)).toBe(true);

  expect(await confirm(fresh, path, deletionOf("paul"))).toMatchObject({ status: "done" });
  expect(await exists(`/users/paul?draft=${draft}`)).toBe(false);
  expect(await exists("/users/paul")).toBe(true);
});

test("a token from a draft confirms nothing on the live policy", async () => {
  const inDraft = await preview(`/edit?draft=${await newDraft()}`, deletionOf("paul"));
  expect(await confirm(inDraft, "/edit", deletionOf("paul"))).toMatchObject(OVERTAKEN);
  expect(await exists("/users/paul")).toBe(true);
});

test("a draft that was edited after its review is not published", async () => {
  const draft = await newDraft();
  const path = `/publish?id=${draft}`;
  await api("PUT", `/users/ivy?draft=${draft}`, {});
  const stale = await preview(path);
  await api("PUT", `/static-roles/doctor/members/ivy?draft=${draft}`);

  const fresh = await confirm(stale, path);
  expect(fresh).toMatchObject(OVERTAKEN);
  expect(await exists("/users/ivy")).toBe(false);

  expect(await confirm(fresh, path)).toMatchObject({ status: "done" });
  expect(await exists("/static-roles/doctor/members/ivy")).toBe(true);
});

test("a token does not lift a guard that was added after its preview", async () => {
  const document = (await api("GET", "/policy")).json;
  document.users.push({ id: "ivy" });
  const stale = await preview("/document", document);
  expect(stale.review.liftedGuards).toEqual([]);
  await guardHandbook();

  const fresh = await confirm(stale, "/document", document);
  expect(fresh).toMatchObject({ ...OVERTAKEN, review: { liftedGuards: [HANDBOOK_GUARD] } });
  expect(await handbookGuards()).toEqual(["read"]);

  expect(await confirm(fresh, "/document", document)).toMatchObject({ status: "done" });
  expect(await handbookGuards()).toEqual([]);
});

test("nothing but the token of its own preview lifts a guard", async () => {
  await guardHandbook();
  const unguarded = { operations: ["read"], guarded: { dynamic: [] } };
  const lifting = { action: "save", kind: "objectType", key: ["handbook"], body: unguarded };
  const harmless = await preview("/edit", deletionOf("paul"));

  for (const query of [{ confirm: harmless.token }, { confirm: "" }, { confirm: "true" }, { liftGuards: "true" }]) {
    const { value } = await administrator.route("POST", withQuery("/edit", query), lifting);
    expect(value, JSON.stringify(query)).toMatchObject({
      status: "review",
      review: { liftedGuards: [HANDBOOK_GUARD] },
    });
  }
  expect(await handbookGuards()).toEqual(["read"]);
});
