import { isRole, RBAC_GROUP, type Binding, type RbacObject, type Reference, type Role, type Rule } from "./model";

export const isNamespaceName = (name: string) => /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/.test(name);
const isServiceAccountName = (name: string) => /^[a-z0-9]([a-z0-9.-]{0,251}[a-z0-9])?$/.test(name);

/** Why the API server would not store an object, in which case no part of it grants anything. */
export function rejectionOf(object: RbacObject): string | undefined {
  if (object.namespace !== undefined && !isNamespaceName(object.namespace)) return "the namespace is not a valid name";
  if (/[/%]/.test(object.name)) return 'the name has a "/" or a "%"';
  return (isRole(object) ? faultsOfRole(object) : faultsOfBinding(object)).find((fault) => fault !== undefined);
}

function faultsOfRole({ kind, rules, selectors }: Role): (string | undefined)[] {
  if (selectors?.length === 0) return ["the aggregation rule has no selector"];
  const valuesMisfit = (selectors ?? [])
    .flat()
    .some(({ operator, values }) => operator.endsWith("In") === (values.length === 0));
  return valuesMisfit ? ["a selector's values do not fit its operator"] : rules.map((rule) => faultOfRule(rule, kind));
}

function faultOfRule(rule: Rule, kind: Role["kind"]): string | undefined {
  if (rule.verbs.length === 0) return "a rule has no verbs";
  if (rule.nonResourceURLs.length > 0) {
    if (kind === "Role") return "only a ClusterRole can have nonResourceURLs";
    const hasResources = [rule.apiGroups, rule.resources, rule.resourceNames].some((list) => list.length > 0);
    return hasResources ? "a rule has both resources and nonResourceURLs" : undefined;
  }
  if (rule.apiGroups.length === 0) return "a rule has no apiGroups";
  return rule.resources.length === 0 ? "a rule has no resources" : undefined;
}

function faultsOfBinding({ kind, namespace, roleRef, subjects }: Binding): (string | undefined)[] {
  const kinds = kind === "RoleBinding" ? ["Role", "ClusterRole"] : ["ClusterRole"];
  if (!roleRef.name || !kinds.includes(roleRef.kind)) return [`roleRef names no ${kinds.join(" or ")}`];
  if ((roleRef.apiGroup ?? RBAC_GROUP) !== RBAC_GROUP) return ["roleRef has the wrong apiGroup"];
  return subjects.map((subject) => faultOfSubject(subject, namespace));
}

function faultOfSubject({ kind, name, namespace, apiGroup }: Reference, bindingNamespace?: string): string | undefined {
  if (!name) return "a subject has no name";
  if (kind === "User" || kind === "Group")
    return (apiGroup ?? RBAC_GROUP) === RBAC_GROUP ? undefined : "a subject has the wrong apiGroup";
  if (kind !== "ServiceAccount") return "a subject is no User, Group or ServiceAccount";
  if (apiGroup !== undefined) return "a service account has an apiGroup";
  if (!isServiceAccountName(name)) return "a service account's name is not valid";
  return (namespace ?? bindingNamespace) === undefined ? "a service account has no namespace" : undefined;
}
