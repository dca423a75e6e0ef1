import { getOrCreate } from "../../base/collections";
import { decodeFile } from "../encoding";
import type { InputFile } from "../kinds";
import type { ReadOptions } from "../options";
import type { Report } from "../report";
import { RoleBook, type Entry } from "../role-book";
import { aggregate } from "./aggregation";
import { Catalogue } from "./catalogue";
import { Cluster } from "./cluster";
import { addGrant, conditionsOf, shortened, type ScopedRole } from "./conditions";
import { GrantWriter } from "./grants";
import { ManifestReader } from "./manifest";
import { identityKey, labelOf, type Identity, type Rule } from "./model";
import { Subjects } from "./subjects";

/**
 * Each role becomes a static role, and a cluster role one more for each namespace that it is bound in.
 * Those of a namespace are paired with a dynamic role that holds only while `context.namespace` is that namespace.
 */
export function documentFromKubernetes(files: InputFile[], options: ReadOptions, report: Report) {
  const cluster = readCluster(files, options, report);
  const roles = aggregate(cluster.roles, report);
  const rulesByRole = new Map(roles.map((role) => [identityKey(role), role.rules]));
  const writer = new GrantWriter(new Catalogue(new Set([...rulesByRole.values()].flat()), cluster.others));
  const book = new RoleBook();
  const subjects = new Subjects(book);
  const scopedRoles = new Map<Entry, ScopedRole>();
  const missing = new Set<string>();

  function staticRole(identity: Identity, rules: Rule[]): Entry {
    const { namespace } = identity;
    const role = book.role(shortened(labelOf(identity)), identityKey(identity));
    getOrCreate(scopedRoles, role, () => ({ role, namespace, grants: writer.grantsOf(rules, namespace) }));
    return role;
  }

  for (const role of roles) staticRole(role, role.rules);
  for (const binding of cluster.bindings) {
    const { kind, name } = binding.roleRef;
    const referred = { kind, name, namespace: kind === "Role" ? binding.namespace : undefined };
    const rules = rulesByRole.get(identityKey(referred));
    if (!rules) missing.add(labelOf(referred));
    subjects.bind(binding, staticRole({ kind, name, namespace: binding.namespace }, rules ?? []));
  }
  subjects.addAccounts(cluster.others);
  for (const { role, grants } of scopedRoles.values()) for (const grant of grants) addGrant(role, grant);

  writer.reportReadings(report);
  subjects.reportReadings(report);
  report.leaveOut("The rules of roles that are bound but not in these files, and so grant nothing here", missing);
  return { ...withRules(book.document(), subjects.rules), ...conditionsOf([...scopedRoles.values()]) };
}

function readCluster(files: InputFile[], options: ReadOptions, report: Report): Cluster {
  const cluster = new Cluster(options, report);
  const reader = new ManifestReader(cluster, report);
  for (const { name, bytes } of files) report.inFile(name, () => reader.read(name, decodeFile(bytes, options, report)));
  cluster.throwIfEmpty();
  cluster.reportReadings();
  return cluster;
}

function withRules(document: ReturnType<RoleBook["document"]>, rules: Map<string, string | undefined>) {
  const roles = Object.entries(document.staticRoles).map(([name, role]) => [name, { ...role, rule: rules.get(name) }]);
  return { ...document, staticRoles: Object.fromEntries(roles) };
}
