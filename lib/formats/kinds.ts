import type { Policy } from "../policy/model";

export const TABLE_KINDS = {
  users: "Staff list",
  objects: "List of objects",
  assignments: "User–role assignments",
  grants: "Role–permission grants",
  matrix: "Role–permission matrix",
  pairs: "User–permission pairs",
};
export type TableKind = keyof typeof TABLE_KINDS;

/** What can be imported, each with its name in words. */
export const IMPORT_KINDS = {
  ...TABLE_KINDS,
  document: "Policy document",
  casbin: "Casbin model and policy",
  keycloak: "Keycloak realm export",
  gcp: "Google Cloud roles",
  kubernetes: "Kubernetes RBAC manifests",
  abac: "ABAC Lab policy",
};
export type ImportKind = keyof typeof IMPORT_KINDS;

export const isTableKind = (kind: ImportKind): kind is TableKind => kind in TABLE_KINDS;

const SEVERAL_FILES: ImportKind[] = ["casbin", "keycloak", "gcp", "kubernetes"];

export const takesSeveralFiles = (kind: ImportKind) => SEVERAL_FILES.includes(kind);

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** The policy as an import would leave it, in each of the ways that it can be made. */
export interface Outcomes {
  merge(): Policy;
  /** A table replaces only what it is a list of. Anything else replaces the whole policy. */
  replace(): Policy;
  /** Replaces the model alone. It is offered for a document, where a directory keeps the people. */
  keepPeople?(): Policy;
  /** Merges, and disables the users who are missing from the list. */
  disable?(): Policy;
}
export type Mode = keyof Outcomes;
