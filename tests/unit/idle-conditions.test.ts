import { expect, test } from "vitest";
import { findNewlyIdleInSteps } from "../../lib/analysis/lint/newly-idle";
import { finish } from "../../lib/base/work";
import { planEdit } from "../../lib/policy/edits/plan";
import { engineOf, HOSPITAL, MONDAY, textOf } from "../support/policies";

const MFA = { rule: "context.mfa", permissions: { handbook: ["edit"] } };
const saving = (body, more) => ({ action: "save", kind: "role", key: ["dynamic", "mfa"], body, ...more });

/** The warnings of the last of these edits. */
function warningsOf(...edits) {
  let engine = engineOf(textOf(HOSPITAL));
  let warnings;
  for (const edit of edits) {
    const { changes } = planEdit(engine.policy, edit);
    const after = engine.fork(changes);
    warnings = finish(findNewlyIdleInSteps(engine, after, changes, MONDAY));
    engine = after;
  }
  return warnings.map(({ role, cause, cancelledBy }) => [role, cause, ...cancelledBy].join(" "));
}

test.each([
  [saving(MFA), "mfa nobody-eligible"],
  [saving({ ...MFA, members: ["gus"] }), "mfa nobody-eligible"],
  [saving(MFA, { keepOpenFor: ["archivist"] }), "mfa nobody-eligible"],
  [saving({ ...MFA, staticRoles: ["nurse"] }), "mfa nobody-granted"],
  [saving({ ...MFA, everyone: true }, { keepOpenFor: ["archivist"] }), "mfa cancelled handbook-kept-open"],
  [saving({ ...MFA, members: ["isla"] }, { keepOpenFor: ["staff"] }), "mfa cancelled handbook-kept-open"],
])("a condition that binds nobody is warned of: %j", (edit, warning) => {
  expect(warningsOf(edit)).toEqual([warning]);
});

test.each([
  saving({ ...MFA, everyone: true }),
  saving({ ...MFA, staticRoles: ["archivist"] }),
  saving({ ...MFA, members: [{ user: "isla", from: "2030-01-01T00:00:00Z" }] }),
  saving({ ...MFA, everyone: true }, { keepOpenFor: ["invoice-approver"] }),
  saving({ permissions: MFA.permissions }),
])("one that binds someone, or no condition at all, is not: %j", (edit) => {
  expect(warningsOf(edit)).toEqual([]);
});

test("an idle condition is warned of again only when it is changed", () => {
  expect(warningsOf(saving(MFA), saving({ ...MFA, description: "Later." }))).toEqual([]);
  expect(warningsOf(saving(MFA), saving(MFA, { key: ["dynamic", "2fa"], was: ["dynamic", "mfa"] }))).toEqual([]);
  expect(warningsOf(saving(MFA), saving({ ...MFA, rule: "!context.emergency" }))).toEqual(["mfa nobody-eligible"]);
});

test("so is one that an edit cancels, or leaves with nobody", () => {
  const binding = saving({ ...MFA, everyone: true });
  const open = saving({ everyone: true, permissions: MFA.permissions }, { key: ["dynamic", "open"] });
  expect(warningsOf(binding, open)).toEqual(["mfa cancelled open"]);
  expect(warningsOf(binding, saving(MFA))).toEqual(["mfa nobody-eligible"]);
});
