import { expect, onTestFinished, test } from "vitest";
import { editPolicy } from "../../lib/operations/policy/edit-policy";
import { readGrants } from "../../lib/store/member-records";
import { openContext } from "../support/in-process";

test("who assigned a role is still known after the role and the user are renamed", async () => {
  const context = await openContext();
  onTestFinished(() => context.store.close());
  const edit = (label, sent) => editPolicy({ ...context, principal: { ...context.principal, label } }, { edit: sent });
  const save = (kind, was, key) => edit("renamer", { action: "save", kind, was, key, body: {} });
  const onboard = (by, id, name) => edit(by, { action: "onboard", id, body: {}, roles: [{ layer: "static", name }] });
  await save("role", null, ["static", "clerk"]);
  await onboard("first", "ann", "clerk");
  await save("role", ["static", "clerk"], ["static", "biller"]);
  await onboard("second", "bob", "biller");
  await save("user", ["ann"], ["anna"]);

  const grants = await readGrants(context.store.db, "static", "biller", ["anna", "bob"], context.store.live.revision);
  expect([...grants].map(([user, { actor }]) => `${user} by ${actor}`)).toEqual(["anna by first", "bob by second"]);
});
