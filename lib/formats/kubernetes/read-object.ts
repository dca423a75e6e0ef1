import type { Field } from "../../policy/document/field";
import type { Loose } from "../structured";
import type { Binding, RbacObject, Reference, Requirement, Role, Rule, Selector } from "./model";

const RBAC_KINDS = ["Role", "ClusterRole", "RoleBinding", "ClusterRoleBinding"];

export const isRbacKind = (kind: string): kind is RbacObject["kind"] => RBAC_KINDS.includes(kind);

/** Kubernetes reads a null in a list of texts as the empty text. */
const textsOf = (field: Field | undefined) => (field?.list() ?? []).map((item) => item.note() ?? "");

/** The namespace is as written, and so may be missing. Undefined if the object has no name. */
export function readObject(kind: RbacObject["kind"], object: Loose): RbacObject | undefined {
  const metadata = object.mapping("metadata");
  const name = (metadata.get("name") ?? metadata.get("generateName"))?.name();
  if (!metadata.get("name") && !metadata.get("generateName")) object.field?.fail('"metadata.name" is missing.');
  if (name === undefined) return undefined;
  const namespace = kind.startsWith("Cluster") ? undefined : metadata.get("namespace")?.note();
  if (kind === "Role" || kind === "ClusterRole") return { kind, name, namespace, ...readRole(kind, object) };
  return { kind, name, namespace, ...readBinding(object) };
}

function readRole(kind: Role["kind"], role: Loose): Omit<Role, "kind" | "name"> {
  const rules = (role.get("rules")?.list() ?? []).map(readRule);
  if (kind === "Role") return { rules, labels: {}, isFromCluster: false };
  const metadata = role.mapping("metadata");
  const aggregation = role.get("aggregationRule")?.fields(["clusterRoleSelectors"]);
  return {
    rules,
    labels: Object.fromEntries(labelsIn(metadata.get("labels"))),
    selectors: aggregation && (aggregation.get("clusterRoleSelectors")?.list() ?? []).map(readSelector),
    isFromCluster: ["uid", "resourceVersion"].some(metadata.get),
  };
}

/** Unknown keys are errors in rules and selectors, where a misspelt one would lift a limit. */
function readRule(field: Field): Rule {
  const rule = field.fields([
    "verbs",
    "apiGroups",
    "resources",
    "resourceNames",
    "nonResourceURLs",
    "attributeRestrictions",
  ]);
  // OpenShift prints this key with a null.
  const restrictions = rule.get("attributeRestrictions");
  if (restrictions && !restrictions.isBlank) restrictions.fail("Attribute restrictions cannot be carried over.");
  return {
    verbs: textsOf(rule.get("verbs")),
    apiGroups: textsOf(rule.get("apiGroups")),
    resources: textsOf(rule.get("resources")),
    resourceNames: textsOf(rule.get("resourceNames")),
    nonResourceURLs: textsOf(rule.get("nonResourceURLs")),
  };
}

function labelsIn(field: Field | undefined): [key: string, value: string][] {
  return (field?.entries() ?? []).map(([key, value]) => [key, value.note() ?? ""]);
}

function readSelector(field: Field): Selector {
  const selector = field.fields(["matchLabels", "matchExpressions"]);
  const labels = labelsIn(selector.get("matchLabels"));
  return [
    ...labels.map(([key, value]): Requirement => ({ key, operator: "In", values: [value] })),
    ...(selector.get("matchExpressions")?.list() ?? []).map(readRequirement),
  ];
}

function readRequirement(field: Field): Requirement {
  const requirement = field.fields(["key", "operator", "values"]);
  return {
    key: requirement.require("key")?.name() ?? "",
    operator: requirement.require("operator")?.oneOf(["In", "NotIn", "Exists", "DoesNotExist"]) ?? "In",
    values: textsOf(requirement.get("values")),
  };
}

function readBinding(binding: Loose): Pick<Binding, "roleRef" | "subjects"> {
  return {
    roleRef: readReference(binding.mapping("roleRef")),
    subjects: binding.mappings("subjects").map(readReference),
  };
}

function readReference(reference: Loose): Reference {
  return {
    kind: reference.get("kind")?.note() ?? "",
    name: reference.get("name")?.note() ?? "",
    namespace: reference.get("namespace")?.note(),
    apiGroup: reference.get("apiGroup")?.note(),
  };
}
