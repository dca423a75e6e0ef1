import { writeFileSync } from "node:fs";
import path from "node:path";
import { load } from "js-yaml";
import { SMALL_HOSPITAL, textOf } from "../tests/support/policies";
import { managing, runCommand, scratchFolder } from "../tests/support/processes";
import { expect, open, serveSignedIn, test } from "./support/console";
import { button, field, goTo, heading, link, pick, saveBy } from "./support/controls";

const hospital = load(textOf(SMALL_HOSPITAL));
const INSIDE = ["context.ip", "inside", "10.0.0.0/8"];
const position = (value) => ["user.position", "is", value];

/** Each rule as rows of the builder: an attribute, an operator, and a value or another attribute. */
const CONDITIONS = {
  staff: [["user.position", "isSet"]],
  nurse: [position("nurse")],
  "charge-nurse": [position("nurse"), ["user.grade", "atLeast", 5]],
  doctor: [position("doctor")],
  dispenser: [position("pharmacist")],
  "day-shift": [INSIDE],
  "on-call": [
    ["user.onCall", "isTrue"],
    ["context.emergency", "isTrue"],
  ],
  "remote-approval": [INSIDE.with(1, "outside")],
  "office-approval": [INSIDE],
  "own-ward": [
    ["user.wards", "includes", { other: "object.ward" }],
    ["object.sealed", "isFalse"],
  ],
  "emergency-chart": [["context.emergency", "isTrue"]],
  "small-invoice": [
    ["object.amount", "atMost", 1000],
    ["object.createdBy", "isNot", { other: "user.id" }],
  ],
};

async function enter(control, value) {
  const tag = await control.evaluate(({ tagName }) => tagName);
  if (tag === "SELECT") await control.selectOption({ label: String(value) });
  else if (tag === "INPUT") await control.fill(String(value));
  else for (const item of [value].flat()) await pick(control, item);
}

async function enterAll(scope, values) {
  for (const [label, value] of Object.entries(values)) {
    if (typeof value === "boolean" && (await field(scope, label).getAttribute("type")))
      await field(scope, label).check();
    else if (value !== undefined) await enter(field(scope, label), value);
  }
}

async function inDialog(page, opener, fill, verb = "Save") {
  await button(page, opener).first().click();
  const dialog = page.getByRole("dialog").first();
  await fill(dialog);
  await saveBy(button(dialog, verb), verb);
}

/** The policy's zone is set last, so until then the forms show UTC. */
async function enterPeriod(dialog, period) {
  await enterAll(dialog, {
    "From (UTC)": period.from?.slice(0, 10),
    "Time of the start": period.from?.slice(11, 16),
    "Until (UTC)": period.until?.slice(0, 10),
    "Time of the end": period.until?.slice(11, 16),
  });
}

async function declare(page) {
  await goTo(page, "Objects", "Attributes");
  for (const [scope, attributes] of Object.entries(hospital.attributes)) {
    for (const [name, given] of Object.entries(attributes)) {
      await inDialog(page, "New attribute", async (dialog) => {
        await field(dialog, "It describes").selectOption(scope);
        await field(dialog, "Type").selectOption(given.type ?? given);
        await enterAll(dialog, {
          Name: name,
          "Allowed values": given.values,
          Dynamic: given.dynamic,
          "Store only": given.storeOnly,
        });
      });
    }
  }
  await goTo(page, "Objects", "Object types");
  for (const [name, { operations, guarded }] of Object.entries(hospital.objectTypes)) {
    await inDialog(page, "New object type", async (dialog) => {
      await field(dialog, "Name").fill(name);
      for (const [index, operation] of operations.entries()) {
        if (index > 0) await button(dialog, "Add an operation").click();
        await field(dialog, `Operation ${index + 1}`).fill(operation);
      }
      if (guarded) await field(dialog, "Dynamic guard on operation 1").check();
    });
  }
  for (const { id, name, disabled, attributes } of hospital.users) {
    await goTo(page, "Users");
    await inDialog(page, "New user", (dialog) =>
      enterAll(dialog, { Id: id, Name: name, Disabled: disabled, ...attributes }),
    );
    await expect(page).toHaveURL(new RegExp(`/users/${id}$`));
  }
  await goTo(page, "Objects");
  for (const { type, id, attributes } of hospital.objects)
    await inDialog(page, "New object", (dialog) => enterAll(dialog, { Type: type, Id: id, ...attributes }));
}

async function buildRule(page, name) {
  for (const [index, [attribute, operator, value]] of (CONDITIONS[name] ?? []).entries()) {
    await button(page, "Condition").click();
    const row = page.getByRole("group", { name: `Condition ${index + 1}` });
    await field(row, "Attribute").selectOption(attribute);
    await field(row, "Operator").selectOption(operator);
    if (value?.other) await field(row, "Compared with").selectOption(value.other);
    else await enterAll(row, { Value: value });
  }
  if (name === "on-call") await field(page, "How they combine").selectOption("or");
}

async function buildRole(page, layer, name, role) {
  await goTo(page, "Roles", `${layer[0].toUpperCase()}${layer.slice(1)} roles`);
  await link(page, `New ${layer} role`).first().click();
  await enterAll(page, {
    Name: name,
    Everyone: role.everyone,
    Delegable: role.delegable,
    "Those with one of these static roles active": role.staticRoles,
    // Members are added afterwards, with their dates.
    "Nobody yet": (layer !== "static" && !role.everyone && !role.staticRoles) || undefined,
    Inherits: role.inherits,
  });
  for (const { days, from, until } of role.schedule?.windows ?? []) {
    await button(page, "Add a window").click();
    const row = page.getByRole("group", { name: "Window 1" });
    for (const day of await row.locator("[aria-pressed]").all()) {
      const isWanted = days.includes((await day.innerText()).toLowerCase());
      if (String(isWanted) !== (await day.getAttribute("aria-pressed"))) await day.click();
    }
    await enterAll(row, { From: from, Until: until });
  }
  await buildRule(page, name);
  for (const [type, operations] of Object.entries(role.permissions ?? {})) {
    for (const operation of operations)
      await field(page, `${operation === "*" ? "all, future ones too" : operation} ${type}`).check();
  }
  await saveBy(button(page, "Save"));
  await expect(heading(page)).toHaveText(name);
  for (const member of role.members ?? []) {
    const fill = (dialog) =>
      pick(field(dialog, "Users"), member.user ?? member).then(() => enterPeriod(dialog, member));
    await inDialog(page, "Add members", fill, "Assign");
  }
}

test("an administrator builds the small hospital through the screens, and its 30 tests pass", async ({
  page,
  serve,
}) => {
  test.slow();
  const server = await serveSignedIn({ page, serve });
  await open(page, server, "/");
  await page.getByRole("link", { name: /Start empty/ }).click();
  await declare(page);
  for (const layer of ["static", "dynamic", "object"])
    for (const [name, role] of Object.entries(hospital[`${layer}Roles`])) await buildRole(page, layer, name, role);

  await goTo(page, "Roles", "Separation of duties");
  for (const [name, { roles, scope, under }] of Object.entries(hospital.constraints)) {
    await inDialog(page, "New constraint", (dialog) =>
      enterAll(dialog, {
        Name: name,
        "Static roles": roles,
        [under ? "Under a dynamic role" : scope ? "Not in one session" : "Never together"]: true,
        "The dynamic role that it bars": under,
      }),
    );
  }
  await goTo(page, "Users", "Delegations");
  for (const { role, by, to, ...period } of hospital.delegations) {
    await inDialog(page, "New delegation", (dialog) =>
      enterAll(dialog, { Role: role, "Lent by": by, To: to }).then(() => enterPeriod(dialog, period)),
    );
  }
  await goTo(page, "Settings");
  await expect(heading(page)).toHaveText("Policy settings");
  await inDialog(page, "Edit", (dialog) => pick(field(dialog, "Time zone"), "New York"));

  const file = path.join(scratchFolder(), "built.json");
  writeFileSync(file, JSON.stringify({ ...(await managing(server)("GET", "/policy")).json, tests: hospital.tests }));
  expect(await runCommand(["test", file])).toMatchObject({ code: 0, stdout: expect.stringContaining("30") });
});
