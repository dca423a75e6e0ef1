export const STANDARD_VERBS = ["get", "list", "watch", "create", "update", "patch", "delete", "deletecollection"];

/** For a path that is no resource, the verb is the HTTP method in lower case. */
export const URL_VERBS = ["get", "head", "post", "put", "patch", "delete", "options"];

/** The usual resources of every cluster, by API group, for wildcards to stand for. */
export const STANDARD_RESOURCES: Record<string, string> = {
  "": `configmaps endpoints events limitranges namespaces nodes persistentvolumeclaims persistentvolumes pods
    pods/attach pods/eviction pods/exec pods/log pods/portforward pods/status replicationcontrollers
    replicationcontrollers/scale resourcequotas secrets serviceaccounts serviceaccounts/token services`,
  "admissionregistration.k8s.io": "mutatingwebhookconfigurations validatingwebhookconfigurations",
  "apiextensions.k8s.io": "customresourcedefinitions",
  apps: `controllerrevisions daemonsets deployments deployments/scale replicasets replicasets/scale statefulsets
    statefulsets/scale`,
  autoscaling: "horizontalpodautoscalers",
  batch: "cronjobs jobs",
  "certificates.k8s.io": "certificatesigningrequests",
  "coordination.k8s.io": "leases",
  "discovery.k8s.io": "endpointslices",
  "networking.k8s.io": "ingressclasses ingresses networkpolicies",
  policy: "poddisruptionbudgets",
  "rbac.authorization.k8s.io": "clusterrolebindings clusterroles rolebindings roles",
  "scheduling.k8s.io": "priorityclasses",
  "storage.k8s.io": "csidrivers csinodes storageclasses volumeattachments",
};
