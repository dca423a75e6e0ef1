import type { StaffRole } from "./permissions";

/** Who gets a role. Addresses and domains are in lower case. */
export interface RoleMapping {
  groups: string[];
  emails: string[];
  domains: string[];
}

export interface OidcSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  scope: string;
  /** A claim's name, or a path of names joined by dots. */
  groupsClaim: string;
  /** The claim that names accounts, in place of the email address. It too may be a path. */
  namingClaim: string | undefined;
  /** The claim that holds the id of a user of the policy. It too may be a path. */
  userClaim: string | undefined;
  /** Whether an address names its account although the provider does not say whether it is verified. */
  trustsEmail: boolean;
  roles: Record<StaffRole, RoleMapping>;
  /** It is kept here because passwords can be turned off only where there is single sign-on. */
  allowsPasswords: boolean;
}
