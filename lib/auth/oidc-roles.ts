import { quote, count } from "../base/text/phrases";
import {
  groupsClaimOf,
  hasGroupOverage,
  verificationOf,
  verifiedDomainOf,
  verifiedEmailOf,
  type ProviderAnswer,
} from "./oidc-claims";
import type { OidcSettings, RoleMapping } from "./oidc-settings";
import { STAFF_ROLES, type StaffRole } from "./permissions";

const usesGroups = ({ groups }: RoleMapping) => groups.length > 0;
const usesEmails = ({ emails, domains }: RoleMapping) => emails.length + domains.length > 0;

export const mapsGroups = ({ roles }: OidcSettings) => Object.values(roles).some(usesGroups);

function groupsOf(settings: OidcSettings, answer: ProviderAnswer): string[] {
  // An unverified address gives no role, even where it is passed off as a group.
  if (settings.groupsClaim === "email" && verifiedEmailOf(settings, answer) === undefined) return [];
  return [groupsClaimOf(settings, answer)].flat().filter((group) => typeof group === "string");
}

/** Of several roles, the first of administrator, auditor and analyst. */
export function roleOf(settings: OidcSettings, answer: ProviderAnswer): StaffRole | undefined {
  const groups = new Set(groupsOf(settings, answer));
  const email = verifiedEmailOf(settings, answer);
  const domain = verifiedDomainOf(settings, answer);
  return STAFF_ROLES.find((role) => {
    const mapping = settings.roles[role];
    return (
      mapping.groups.some((group) => groups.has(group)) ||
      mapping.emails.some((mapped) => mapped === email) ||
      mapping.domains.some((mapped) => mapped === domain)
    );
  });
}

/** Whether userinfo failed, and might have given a role ahead of this one. An outage must not demote anyone. */
export function isRoleInDoubt(settings: OidcSettings, answer: ProviderAnswer, role: StaffRole | undefined): boolean {
  if (answer.userinfo?.fault === undefined) return false;
  const lacksGroups = groupsClaimOf(settings, answer) === undefined && !hasGroupOverage(settings, answer);
  const lacksVerification = verificationOf(answer) === undefined;
  const rolesAhead = role === undefined ? STAFF_ROLES : STAFF_ROLES.slice(0, STAFF_ROLES.indexOf(role));
  return rolesAhead
    .map((ahead) => settings.roles[ahead])
    .some((mapping) => (lacksGroups && usesGroups(mapping)) || (lacksVerification && usesEmails(mapping)));
}

function explainGroups(settings: OidcSettings, answer: ProviderAnswer): string {
  if (hasGroupOverage(settings, answer))
    return "Entra ID reports a group overage: this person is in too many groups for a token, so it sent none. Have it send only the groups assigned to the application, or use app roles.";
  const claim = quote(settings.groupsClaim);
  if (groupsClaimOf(settings, answer) === undefined) return `The claim ${claim} did not arrive.`;
  return `The claim ${claim} gave ${count(groupsOf(settings, answer).length, "group")}, and none is mapped to a role.`;
}

function explainEmail(settings: OidcSettings, answer: ProviderAnswer): string {
  if (verifiedEmailOf(settings, answer) === undefined) return "No address arrived that the provider vouches for.";
  if (verifiedDomainOf(settings, answer) === undefined)
    return 'The verified address is not mapped to a role, and the claim "hd" does not confirm its domain.';
  return "Neither the verified address nor its domain is mapped to a role.";
}

/** Sentences for the logs: one for each kind of mapping that is in use. */
export function explainNoRole(settings: OidcSettings, answer: ProviderAnswer): string[] {
  const sentences = [];
  if (mapsGroups(settings)) sentences.push(explainGroups(settings, answer));
  if (Object.values(settings.roles).some(usesEmails)) sentences.push(explainEmail(settings, answer));
  if (settings.userClaim !== undefined) sentences.push(`The claim ${quote(settings.userClaim)} names no user.`);
  return sentences;
}
