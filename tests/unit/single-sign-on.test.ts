import { expect, test } from "vitest";
import { displayNameOf, wantedEmailOf } from "../../lib/auth/oidc-names";
import { roleOf } from "../../lib/auth/oidc-roles";
import { passwordStanding } from "../../lib/auth/password-standing";
import { readSettings } from "../../lib/server/settings";

const GOOGLE = "https://accounts.google.com";

/** The names are those after FA_RBAC_OIDC_. */
function settingsWith(variables, others = {}) {
  const all = { ISSUER: "https://login.example.org/realms/a", CLIENT_ID: "a", CLIENT_SECRET: "b", ...variables };
  const named = Object.entries(all).map(([name, value]) => [`FA_RBAC_OIDC_${name}`, value]);
  return readSettings({ ...Object.fromEntries(named), ...others }).oidc;
}

const BY_ADDRESS = {
  ADMINISTRATOR_EMAILS: "Kate@Example.org, kate@gmail.com",
  ANALYST_DOMAINS: "EXAMPLE.org,gmail.com",
};

test.each([
  ["a managed account in the domain", { email: "Ann@Example.ORG", hd: "Example.org" }, "analyst"],
  ["a managed account that is listed", { email: "kate@example.org", hd: "example.org" }, "administrator"],
  ["a listed Gmail address", { email: "kate@gmail.com" }, "administrator"],
  ["any other Gmail address", { email: "ann@gmail.com" }, undefined],
  ["a private account under an address of the domain", { email: "ann@example.org" }, undefined],
  ["a private account under a listed address", { email: "kate@example.org" }, undefined],
  ["an account that another organisation manages", { email: "ann@example.org", hd: "example.net" }, undefined],
  ["an unverified address", { email: "kate@example.org", hd: "example.org", email_verified: false }, undefined],
])("at Google, the role of %s", (_, claims, role) => {
  const settings = settingsWith({ ISSUER: GOOGLE, ...BY_ADDRESS });
  expect(roleOf(settings, { idToken: { email_verified: true, ...claims } })).toBe(role);
});

test.each([
  ["a subdomain", "ann@mail.example.org"],
  ["a longer domain", "ann@notexample.org"],
  ["a domain in the name", "ann@example.org@example.net"],
  ["a Kelvin sign for a K", "\u212Aate@example.org"],
  ["an invisible character", "kate\u200b@example.org"],
])("a verified address with %s gives no role", (_, email) => {
  expect(roleOf(settingsWith(BY_ADDRESS), { idToken: { email, email_verified: true } })).toBeUndefined();
});

test("userinfo verifies only the address that it names itself", () => {
  const roleWith = (email) =>
    roleOf(settingsWith(BY_ADDRESS), {
      idToken: { email: "kate@example.org" },
      userinfo: { claims: { email, email_verified: true } },
    });
  expect(roleWith("kate@example.org")).toBe("administrator");
  expect(roleWith("ann@example.net")).toBeUndefined();
});

test("an address that is used as the groups claim must be verified too", () => {
  const settings = settingsWith({ GROUPS_CLAIM: "email", AUDITOR_GROUPS: "ann@example.org" });
  expect(roleOf(settings, { idToken: { email: "ann@example.org", email_verified: true } })).toBe("auditor");
  expect(roleOf(settings, { idToken: { email: "ann@example.org" } })).toBeUndefined();
});

const BY_CLAIM = { NAMING_CLAIM: "upn" };

test.each([
  ["an address that nobody vouches for", {}, { email: "ann@example.org" }, undefined],
  ["a trusted address", { TRUST_EMAIL: "on" }, { email: "Ann@example.org" }, "ann@example.org"],
  ["an address said to be unverified", { TRUST_EMAIL: "on" }, { email: "a@b.org", email_verified: false }, undefined],
  ["the naming claim", BY_CLAIM, { upn: "A@b.org", email: "c@b.org", email_verified: true }, "a@b.org"],
  ["a missing naming claim", BY_CLAIM, { email: "c@b.org", email_verified: true }, "c@b.org"],
  ["a bare user name", BY_CLAIM, { upn: "set-up" }, "set-up@login.example.org"],
  ["a name with a space", BY_CLAIM, { upn: "command line" }, undefined],
  ["a name with a Cyrillic letter", BY_CLAIM, { upn: "\u0430dmin@example.org" }, undefined],
  ["someone else's placeholder", BY_CLAIM, { upn: "0123456789ab@sso.invalid" }, undefined],
])("the name given by %s", (_, variables, idToken, email) => {
  expect(wantedEmailOf(settingsWith({ AUDITOR_GROUPS: "a", ...variables }), { idToken })).toBe(email);
});

test("a userinfo failure does not fall back to another name", () => {
  const answer = { idToken: { email: "c@b.org", email_verified: true }, userinfo: { fault: "timed out" } };
  expect(wantedEmailOf(settingsWith({ AUDITOR_GROUPS: "a", ...BY_CLAIM }), answer)).toBeUndefined();
});

test("a display name loses control characters", () => {
  expect(displayNameOf({ idToken: { name: " Ann\u202e\0 Lee\n" } })).toBe("Ann Lee");
});

test.each([
  ["a, b,,c", ["a", "b", "c"]],
  ["[EU] staff,[US] staff", ["[EU] staff", "[US] staff"]],
  ['["a,b", " c"]', ["a,b", " c"]],
])("the groups in %s", (value, groups) => {
  expect(settingsWith({ AUDITOR_GROUPS: value }).roles.auditor.groups).toEqual(groups);
});

const OFF = { FA_RBAC_PASSWORD_SIGN_IN: "off" };

test.each([
  [{ AUDITOR_GROUPS: '["a,b"' }, {}, "not a valid list"],
  [{ AUDITOR_EMAILS: "example.org" }, {}, "must list addresses"],
  [{ AUDITOR_DOMAINS: "*.example.org" }, {}, "must list domains"],
  [{}, {}, "map someone to a role"],
  [{ ISSUER: "" }, OFF, "nobody could sign in"],
  [{ AUDITOR_GROUPS: "a" }, OFF, "no administrator could sign in"],
])("the settings %j and %j are refused", (variables, others, fault) => {
  expect(() => settingsWith(variables, others)).toThrow(fault);
});

test("once single sign-on is given up, a linked account needs a new password, and that one lasts", () => {
  const linked = { oidcIdentity: "ann", passwordHash: "hash", recoveryEndsAt: null };
  const resetLongAgo = { ...linked, recoveryEndsAt: new Date(0) };
  expect(passwordStanding(linked, "passwords").kind).toBe("none");
  expect(passwordStanding(resetLongAgo, "passwords").kind).toBe("lasting");
  expect(passwordStanding(resetLongAgo, "both").kind).toBe("none");
});
