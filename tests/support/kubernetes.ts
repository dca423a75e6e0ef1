const API_VERSION = "rbac.authorization.k8s.io/v1";

export const rule = (apiGroups, resources, verbs, resourceNames = undefined) => ({
  apiGroups,
  resources,
  verbs,
  resourceNames,
});

/** With no namespace, a ClusterRole. */
export function role(name, namespace, rules, { labels = undefined, ...more } = {}) {
  const kind = namespace ? "Role" : "ClusterRole";
  return { apiVersion: API_VERSION, kind, metadata: { name, namespace, labels }, rules, ...more };
}

/** With no namespace, a ClusterRoleBinding. The role is written as `KIND/NAME`, and a user as just a name. */
export function binding(name, namespace, target, subjects) {
  const [kind, roleName] = target.split("/");
  return {
    apiVersion: API_VERSION,
    kind: namespace ? "RoleBinding" : "ClusterRoleBinding",
    metadata: { name, namespace },
    roleRef: { kind, name: roleName },
    subjects: subjects.map((subject) => (typeof subject === "string" ? { kind: "User", name: subject } : subject)),
  };
}

export const manifestOf = (objects) => objects.map((object) => JSON.stringify(object)).join("\n---\n");

function groupsOf(user) {
  if (user === "system:anonymous") return ["system:unauthenticated"];
  const [, namespace] = /^system:serviceaccount:([^:]+):/.exec(user) ?? [];
  const ofAccounts = namespace ? ["system:serviceaccounts", `system:serviceaccounts:${namespace}`] : [];
  return ["system:authenticated", ...ofAccounts];
}

function ruleAllows(given, { verb, group, resource, name, path }) {
  const lists = (list = [], value) => list.includes("*") || list.includes(value);
  if (!lists(given.verbs, verb)) return false;
  if (path)
    return given.nonResourceURLs?.some(
      (url) => url === path || (url.endsWith("*") && path.startsWith(url.slice(0, -1))),
    );
  const [, subresource] = resource.split("/");
  return (
    lists(given.apiGroups, group) &&
    (lists(given.resources, resource) || (subresource && given.resources?.includes(`*/${subresource}`))) &&
    (!given.resourceNames?.length || given.resourceNames.includes(name))
  );
}

function selects({ matchLabels = {}, matchExpressions = [] }, labels = {}) {
  return (
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values }) => {
      if (operator.endsWith("In")) return values.includes(labels[key]) === (operator === "In");
      return key in labels === (operator === "Exists");
    })
  );
}

function rulesOf(holder, objects, seen = new Set()) {
  if (!holder || seen.has(holder)) return [];
  seen.add(holder);
  if (!holder.aggregationRule) return holder.rules;
  return objects
    .filter(({ kind }) => kind === "ClusterRole")
    .filter(({ metadata }) =>
      holder.aggregationRule.clusterRoleSelectors.some((each) => selects(each, metadata.labels)),
    )
    .flatMap((selected) => rulesOf(selected, objects, seen));
}

/** A slow reference for Kubernetes' decision on valid objects: some binding of the user must give a rule that fits. */
export function allowedByKubernetes(objects, request) {
  const { user, namespace, groups } = request;
  return objects.some(({ metadata, roleRef, subjects }) => {
    if (!roleRef) return false;
    if (metadata.namespace && (request.path || metadata.namespace !== namespace)) return false;
    const isBound = subjects.some((subject) => {
      if (subject.kind === "User") return subject.name === user;
      if (subject.kind === "Group") return [...groups, ...groupsOf(user)].includes(subject.name);
      return user === `system:serviceaccount:${subject.namespace ?? metadata.namespace}:${subject.name}`;
    });
    const bound = objects.find(
      (object) =>
        object.kind === roleRef.kind &&
        object.metadata.name === roleRef.name &&
        (object.kind === "ClusterRole" || object.metadata.namespace === metadata.namespace),
    );
    return isBound && rulesOf(bound, objects).some((given) => ruleAllows(given, request));
  });
}
