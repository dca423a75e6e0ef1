import { readEmail } from "../auth/emails";
import type { OidcSettings, RoleMapping } from "../auth/oidc-settings";
import { STAFF_ROLES, type StaffRole } from "../auth/permissions";
import { quote } from "../base/text/phrases";

/** The ways to read a variable. Each adds what is wrong with it to the faults. */
interface Variables {
  text(name: string): string | undefined;
  /** The first is the default. */
  choice(name: string, choices: string[]): string;
  url(name: string, protocols: RegExp, example: string): string | undefined;
  faults: string[];
}

const STARTS_AS_JSON_LIST = /^\s*\[\s*"/;
const DOMAIN = /^[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)*$/u;

function parseJsonList(value: string): string[] | undefined {
  try {
    const items: unknown[] = JSON.parse(value);
    return items.every((item) => typeof item === "string") ? items : undefined;
  } catch {
    return undefined;
  }
}

/** Items with commas between, or a JSON list where the items hold commas themselves. */
function readList({ text, faults }: Variables, name: string): string[] {
  const value = text(name) ?? "";
  const items = STARTS_AS_JSON_LIST.test(value) ? parseJsonList(value) : value.split(",").map((item) => item.trim());
  if (!items) faults.push(`${name} starts as a JSON list, but is not a valid list of texts, such as ["a,b", "c"].`);
  return items?.filter((item) => item !== "") ?? [];
}

/** `read` gives an item's normal form, or undefined if it is not what is expected. */
function readCheckedList(
  variables: Variables,
  name: string,
  expected: string,
  read: (item: string) => string | undefined,
): string[] {
  return readList(variables, name).flatMap((item) => {
    const normal = read(item);
    if (normal === undefined) variables.faults.push(`${name} must list ${expected}, not ${quote(item)}.`);
    return normal ?? [];
  });
}

const readDomain = (item: string) => (DOMAIN.test(item) ? item.toLowerCase() : undefined);

function readMapping(variables: Variables, role: StaffRole): RoleMapping {
  const prefix = `FA_RBAC_OIDC_${role.toUpperCase()}`;
  return {
    groups: readList(variables, `${prefix}_GROUPS`),
    emails: readCheckedList(variables, `${prefix}_EMAILS`, "addresses such as name@example.org", readEmail),
    domains: readCheckedList(variables, `${prefix}_DOMAINS`, "domains such as example.org", readDomain),
  };
}

const mapsSomeone = ({ groups, emails, domains }: RoleMapping) => groups.length + emails.length + domains.length > 0;

/** Undefined where there is no single sign-on. */
export function readOidcSettings(variables: Variables): OidcSettings | undefined {
  const { text, choice, url, faults } = variables;
  const issuer = url("FA_RBAC_OIDC_ISSUER", /^https?:\/\/\S+$/, "https://login.example.org");
  const allowsPasswords = choice("FA_RBAC_PASSWORD_SIGN_IN", ["on", "off"]) === "on";
  if (issuer === undefined) {
    if (text("FA_RBAC_PASSWORD_SIGN_IN") === "off")
      faults.push("With FA_RBAC_PASSWORD_SIGN_IN=off, nobody could sign in. Set FA_RBAC_OIDC_ISSUER too.");
    return undefined;
  }

  function required(name: string): string {
    if (text(name) === undefined) faults.push(`With FA_RBAC_OIDC_ISSUER set, ${name} is needed too.`);
    return text(name) ?? "";
  }
  const mappings = STAFF_ROLES.map((role) => [role, readMapping(variables, role)]);
  const roles: OidcSettings["roles"] = Object.fromEntries(mappings);
  const administratorSettings = "FA_RBAC_OIDC_ADMINISTRATOR_GROUPS, _EMAILS or _DOMAINS";
  const userClaim = text("FA_RBAC_OIDC_USER_CLAIM");
  if (userClaim === undefined && !Object.values(roles).some(mapsSomeone))
    faults.push(`With FA_RBAC_OIDC_ISSUER set, map someone to a role, as with ${administratorSettings}.`);
  else if (!allowsPasswords && !mapsSomeone(roles.administrator))
    faults.push(`With FA_RBAC_PASSWORD_SIGN_IN=off, no administrator could sign in. Set ${administratorSettings}.`);

  return {
    issuer: issuer.replace(/\/$/, ""),
    clientId: required("FA_RBAC_OIDC_CLIENT_ID"),
    clientSecret: required("FA_RBAC_OIDC_CLIENT_SECRET"),
    scope: text("FA_RBAC_OIDC_SCOPE") ?? "openid email profile",
    groupsClaim: text("FA_RBAC_OIDC_GROUPS_CLAIM") ?? "groups",
    namingClaim: text("FA_RBAC_OIDC_NAMING_CLAIM"),
    userClaim,
    trustsEmail: choice("FA_RBAC_OIDC_TRUST_EMAIL", ["off", "on"]) === "on",
    roles,
    allowsPasswords,
  };
}
