export const RBAC_GROUP = "rbac.authorization.k8s.io";
export const DEFAULT_NAMESPACE = "default";
export const WILDCARD = "*";

export interface Rule {
  verbs: string[];
  apiGroups: string[];
  resources: string[];
  resourceNames: string[];
  nonResourceURLs: string[];
}

export interface Requirement {
  key: string;
  operator: "In" | "NotIn" | "Exists" | "DoesNotExist";
  values: string[];
}

/** Selects the roles whose labels meet every requirement, and so all roles if there is none. */
export type Selector = Requirement[];

export interface Identity {
  kind: string;
  name: string;
  /** Undefined for what belongs to the whole cluster. */
  namespace?: string;
}

export interface Role extends Identity {
  kind: "Role" | "ClusterRole";
  rules: Rule[];
  labels: Record<string, string>;
  /** Those of its aggregation rule, if it has one. */
  selectors?: Selector[];
  /** Whether a cluster printed it, and so has filled in the rules that it aggregates. */
  isFromCluster: boolean;
}

export interface Reference extends Identity {
  apiGroup?: string;
}

export interface Binding extends Identity {
  kind: "RoleBinding" | "ClusterRoleBinding";
  roleRef: Reference;
  subjects: Reference[];
}

export type RbacObject = Role | Binding;

export const isRole = (object: RbacObject): object is Role => "rules" in object;

/** Such as `role/reader@shop`. The kind keeps apart a role, a cluster role and a group of one name. */
export function labelOf({ kind, name, namespace }: Identity): string {
  return `${kind.toLowerCase()}/${name}${namespace === undefined ? "" : `@${namespace}`}`;
}

export const identityKey = ({ kind, name, namespace }: Identity) => JSON.stringify([kind, name, namespace]);
