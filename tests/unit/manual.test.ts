// The manual's examples are read from its pages, so that neither can change without the other.
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import { lintInSteps } from "../../lib/analysis/lint/lint";
import { runPolicyTests } from "../../lib/analysis/simulation/policy-tests";
import { finish } from "../../lib/base/work";
import { compile } from "../../lib/sdk/engine";
import { ask, engineOf, HOSPITAL, MONDAY, textOf } from "../support/policies";

function codeBlocks(markdown, language) {
  const blocks = [...markdown.matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  return blocks.filter((block) => block[1] === language).map((block) => block[2]);
}

/** What stands under a second-level heading. */
function section(markdown, heading) {
  const found = markdown.split(/^## /m).find((part) => part.startsWith(`${heading}\n`));
  if (!found) throw new Error(`There is no section "${heading}".`);
  return found;
}

function jsonLines(text) {
  const lines = text.trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

function failedTests(document) {
  const results = runPolicyTests(engineOf(document));
  return results.filter(({ passed }) => !passed).map(({ name }) => name);
}

function expectSoundExample(text) {
  const { tests } = load(text);
  expect(new Set(tests.map((story) => story.expect))).toEqual(new Set(["allow", "deny"]));
  expect(tests.filter((story) => story.expect === "deny" && !story.reason)).toEqual([]);
  expect(failedTests(text)).toEqual([]);
  expect(finish(lintInSteps(engineOf(text), MONDAY))).toEqual([]);
}

/** The first curl command's body must get the answer in the first block of JSON. */
function expectFirstCall(markdown, policy) {
  const request = JSON.parse(/-d '([^']+)'/.exec(markdown)[1]);
  expect(compile(policy).decide(request)).toEqual(JSON.parse(codeBlocks(markdown, "json")[0]));
}

describe("the tutorial", () => {
  const page = textOf("docs/tutorial.md");
  const additions = codeBlocks(page, "yaml");
  const [requests, ...answers] = codeBlocks(page, "jsonl");

  test("shows the files in examples/tutorial", () => {
    expect(additions.join("\n")).toBe(textOf("examples/tutorial/policy.yaml"));
    expect(requests).toBe(textOf("examples/tutorial/requests.jsonl"));
    expect(codeBlocks(page, "js")).toEqual([textOf("examples/tutorial/app.mjs")]);
  });

  test.each([1, 2, 3, 4])("prints the answers that the policy gives after step %i", (step) => {
    const engine = compile(additions.slice(0, step).join(""));
    expect(jsonLines(requests).map((request) => engine.decide(request))).toEqual(jsonLines(answers[step - 1]));
  });

  test("ends with a policy that passes its tests and has no findings", () => {
    expectSoundExample(textOf("examples/tutorial/policy.yaml"));
  });
});

describe("the recipes", () => {
  const page = textOf("docs/recipes.md");
  const recipe = (name) => textOf(`examples/recipes/${name}.yaml`);
  const files = readdirSync("examples/recipes");

  test.each(files)("%s passes its tests and has no findings", (file) => {
    expectSoundExample(textOf(`examples/recipes/${file}`));
  });

  test("the page links to every file", () => {
    expect(files.filter((file) => !page.includes(`(../examples/recipes/${file})`))).toEqual([]);
  });

  test.each(["Own records", "Office hours with MFA", "Maker and checker", "Emergency access", "Roles per tenant"])(
    "%s shows its file, and the answer to its request",
    (heading) => {
      const text = section(page, heading);
      const file = recipe(heading.toLowerCase().replaceAll(" ", "-"));
      expect(codeBlocks(text, "yaml")[0]).toBe(file.slice(0, file.indexOf("\ntests:\n")));

      const [request, answer] = codeBlocks(text, "json").map((block) => JSON.parse(block));
      expect(compile(file).decide(request, { at: request.at })).toEqual(answer);
    },
  );

  test("trap: without an object role of their own, payroll staff read only their own timesheets", () => {
    const policy = load(recipe("own-records"));
    delete policy.objectRoles["any-timesheet"];
    expect(failedTests(policy)).toEqual(["payroll reads anyone's timesheet"]);
  });

  test.each([
    ["side by side", []],
    ["when one inherits the other", ["hours"]],
  ])("trap: office hours and MFA in two roles mean either, %s", (_, inherits) => {
    const policy = load(recipe("office-hours-with-mfa"));
    const { schedule, rule, ...shared } = policy.dynamicRoles["office-hours-with-mfa"];
    policy.dynamicRoles = { hours: { ...shared, schedule }, mfa: { ...shared, rule, inherits } };
    expect(failedTests(policy)).toEqual(
      expect.arrayContaining(["office hours alone are not enough", "a second factor alone is not enough"]),
    );
  });

  test("trap: a session constraint alone lets a maker approve their own payment", () => {
    const policy = load(recipe("maker-and-checker"));
    delete policy.objectRoles["someone-elses-payment"];
    policy.constraints = { apart: { roles: ["maker", "checker"], scope: "session" } };
    expect(failedTests(policy)).toContain("Bo cannot approve his own payment, even in a session as checker alone");
  });

  test.each([
    ["dynamicRoles", "emergency-hours", "no_dynamic_role"],
    ["objectRoles", "emergency-chart", "no_object_role"],
  ])("trap: emergency access fails without its role in %s", (layer, role, reason) => {
    const policy = load(recipe("emergency-access"));
    delete policy[layer][role];
    const request = JSON.parse(codeBlocks(section(page, "Emergency access"), "json")[0]);
    expect(compile(policy).decide(request, { at: request.at })).toEqual({ decision: false, context: { reason } });
  });

  test("trap: one list of tenants lets an admin of one write in another, and a list for each role does not", () => {
    const text = section(page, "Roles per tenant");
    expect(codeBlocks(text, "yaml")[1]).toBe(recipe("roles-per-tenant-trap"));

    const writeAsViewer = JSON.parse(codeBlocks(text, "json")[0]);
    expect(compile(recipe("roles-per-tenant-trap")).allows(writeAsViewer)).toBe(true);
    expect(compile(recipe("roles-per-tenant")).allows(writeAsViewer)).toBe(false);
  });
});

test("the worked example of guards gives what its table says", () => {
  const text = section(textOf("docs/model.md"), "Guards");
  const [first, role, leftGuard] = codeBlocks(text, "yaml").map((block) => load(block));
  const roleForBoth = structuredClone(role);
  roleForBoth.dynamicRoles["second-factor"].members.push("ben");

  function whenApproves(engine, user) {
    const approves = (mfa) => engine.allows(ask(user, "approve", "invoice", "1", { context: { mfa } }));
    if (approves(false)) return "always";
    return approves(true) ? "with MFA" : "never";
  }
  const engines = [{}, role, roleForBoth, leftGuard, {}].map((change) => compile({ ...first, ...change }));
  const rows = text.split("\n").filter((line) => /^\| \d\./.test(line));
  const lastTwoCells = (row) => row.split(/ *\| */).slice(-3, -1);
  expect(engines.map((engine) => [whenApproves(engine, "ada"), whenApproves(engine, "ben")])).toEqual(
    rows.map(lastTwoCells),
  );
});

test("the format's examples load as one policy, which passes its tests", () => {
  const document = codeBlocks(section(textOf("docs/policy-document.md"), "Sections"), "yaml").join("");
  expect(Object.keys(load(document))).toEqual(Object.keys(load(textOf(HOSPITAL))));
  expect(failedTests(document)).toEqual([]);
});

test("the README's call gets its answer from its policy", () => {
  const page = textOf("README.md");
  expectFirstCall(page, codeBlocks(page, "yaml")[0]);
});

test("the API page's first call gets its answer from the example hospital", () => {
  expectFirstCall(textOf("docs/api.md"), textOf(HOSPITAL));
});

function anchorsOf(file) {
  const headings = [...textOf(file).matchAll(/^#+ (.+)$/gm)].map((match) => match[1].toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

function isBroken(page, link) {
  const [target, anchor] = link.split("#");
  const file = target ? path.join(path.dirname(page), target) : page;
  return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
}

test("every link within the manual leads somewhere", () => {
  const docs = readdirSync("docs").filter((file) => file.endsWith(".md"));
  const broken = ["README.md", "SECURITY.md", ...docs.map((file) => `docs/${file}`)].flatMap((page) => {
    const prose = textOf(page).replace(/<!--.*?-->|^```.*?^```$/gms, "");
    const links = [...prose.matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map((match) => match[1]);
    return links.filter((link) => isBroken(page, link)).map((link) => `${page}: ${link}`);
  });
  expect(broken).toEqual([]);
});
