import { ENTERPRISE_SCHEMA } from "@/lib/scim/schemas";

/** The enterprise extension's attributes are understood without its URN. */
export const shortSource = (source: string) => source.replace(`${ENTERPRISE_SCHEMA}:`, "");

export const COMMON_SOURCES = [
  "title",
  "userType",
  "department",
  "division",
  "organization",
  "costCenter",
  "employeeNumber",
  "manager",
  "emails",
  "userName",
  "externalId",
  "locale",
  'addresses[type eq "work"].locality',
  'addresses[type eq "work"].country',
  "roles.value",
  "entitlements.value",
];
