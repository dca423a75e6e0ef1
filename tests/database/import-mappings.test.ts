import iconv from "iconv-lite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { importFiles } from "../../lib/operations/imports/import-files";
import { inspectImport } from "../../lib/operations/imports/inspect-import";
import { inspectPairs } from "../../lib/operations/imports/inspect-pairs";
import { editPolicy } from "../../lib/operations/policy/edit-policy";
import { openView } from "../../lib/operations/policy/open-view";
import { policyFromData } from "../../lib/policy/document/read";
import { insertDraft } from "../../lib/store/drafts";
import { openContext } from "../support/in-process";

let context;
beforeAll(async () => void (context = await openContext()));
afterAll(() => context.store.close());

const filesOf = (content) => [{ name: "list.csv", bytes: Buffer.from(content) }];
const confirm = (kind, content, options, how = {}, by = context) =>
  importFiles(by, { upload: { files: filesOf(content), kind, options }, mode: "merge", ...how });

async function inspected(content, view = undefined) {
  const upload = { files: filesOf(content), options: {}, recalls: true };
  return (await inspectImport(context, { upload, view: view ?? (await openView(context, {})) })).inspection;
}

test("next month's file needs no questions, unless it has a new word", async () => {
  const march = iconv.encode("Kürzel;Status;Seit\nada;Elternzeit;03.04.2026", "utf8");
  const options = { columns: { 1: "id" }, statuses: { Elternzeit: "disabled" }, dates: "day-first" };
  await confirm("users", march, options);
  const april = await inspected("April;;\nKürzel;Status;Seit\nbo;Elternzeit;01.02.2026");
  expect(april).toMatchObject({ problems: [], remembered: { options, confirmedBy: "command line" } });
  expect((await inspected("Kürzel;Status;Seit\nbo;Kur;01.02.2026")).problems).toMatchObject([{ option: "statuses" }]);
  expect((await inspected("Kürzel;Status\nbo;Elternzeit")).remembered).toBeUndefined();
});

test("a preview is not remembered, nor are the choices of someone who may only draft", async () => {
  const text = "role,wiki\nintern,?";
  await confirm("matrix", text, { marks: { "?": "yes" } }, { dryRun: true });
  const draft = await insertDraft(context.store.db, "analyst", "Idea", []);
  const analyst = { ...context, principal: { ...context.principal, permissions: ["drafts.write", "policy.read"] } };
  expect((await confirm("matrix", text, { marks: { "?": "yes" } }, { draft }, analyst)).status).toBe("drafted");
  expect((await inspected(text)).problems).toMatchObject([{ option: "marks" }]);
});

test("a column follows its attribute's new name, and a remembered code page spoils no Unicode file", async () => {
  await confirm("users", iconv.encode("id,병동\ncy,동관", "cp949"), { encoding: "cp949", columns: { 2: "ward" } });
  const renamed = policyFromData({
    format: 1,
    attributes: { user: { unit: { type: "string", description: "병동" } } },
  });
  const { problems, layout } = await inspected("id,병동\ncy,서관", { kind: "draft", engine: { policy: renamed } });
  expect([problems, layout.columns[1]]).toMatchObject([[], { attribute: "unit", samples: ["서관"] }]);
});

test("mining reads pairs with the mapping that an import confirmed", async () => {
  await confirm("pairs", "Tool,Who\nmail,di", { headerRow: 1, columns: { 1: "type", 2: "user" } });
  const upload = { files: filesOf("Tool,Who\nwiki,ed"), options: {}, recalls: true };
  const { layout } = (await inspectPairs(context, { upload })).inspection;
  expect(layout.columns.map(({ field }) => field)).toEqual(["type", "user"]);
});

test("an answer is asked for again once the file shows something new about it", async () => {
  const matrix = "Feature,Boss,Temp\nnews,Y,R\n";
  await confirm("matrix", matrix, { marks: { R: "yes" } });
  expect((await inspected(matrix)).problems).toEqual([]);
  expect((await inspected(`${matrix}\nR = restricted`)).problems).toMatchObject([{ option: "marks" }]);

  const list = (scope) => `Role,Resource,Action,Scope\nhr,salary,read,${scope}`;
  await confirm("grants", list("all since 2024"), { columns: { Scope: "ignore" } });
  expect((await inspected(list("all since 2025"))).problems).toEqual([]);
  expect((await inspected(list("own only"))).problems[0].message).toMatch(/could narrow/);
});

test("next month's list reaches a renamed attribute, and warns of a renamed user", async () => {
  await confirm("users", "id,Department\nkim,Finance\n1001,Sales", {});
  const rename = (kind, was, key, body) => editPolicy(context, { edit: { action: "save", kind, was, key, body } });
  await rename("attribute", ["user", "department"], ["user", "division"], { type: "string" });
  await rename("user", ["1001"], ["lee"], { attributes: { division: "Sales" } });
  const { layout, forecasts } = await inspected("id,Department\nkim,Sales\n1001,Sales");
  expect(layout.columns[1].attribute).toBe("division");
  expect(forecasts.merge.notices).toContainEqual(expect.stringContaining('"1001" was renamed to "lee"'));
});
