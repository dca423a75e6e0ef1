import { getOrCreate, reach } from "../../base/collections";
import { own } from "../../base/json";
import { noteOn } from "../note-on";
import type { Report } from "../report";
import { labelOf, type Requirement, type Role } from "./model";

function meets({ labels }: Role, { key, operator, values }: Requirement): boolean {
  const value = own(labels, key);
  const isListed = value !== undefined && values.includes(value);
  return { In: isListed, NotIn: !isListed, Exists: value !== undefined, DoesNotExist: value === undefined }[operator];
}

/** A cluster overwrites the rules that an aggregating role was written with. */
const ownRulesCount = ({ selectors, isFromCluster }: Role) => !selectors || isFromCluster;

/** The same roles, where each with an aggregation rule has the rules of the cluster roles that it selects, at any depth. */
export function aggregate(roles: Role[], report: Report): Role[] {
  const clusterRoles = roles.filter(({ kind }) => kind === "ClusterRole");
  const selections = new Map<Role, Role[]>();
  const select = ({ selectors = [] }: Role) =>
    clusterRoles.filter((role) => selectors.some((selector) => selector.every((needed) => meets(role, needed))));
  const selectedBy = (role: Role) => (role.selectors ? getOrCreate(selections, role, () => select(role)) : []);

  const written = roles.filter((role) => !ownRulesCount(role));
  report.notes.push(
    ...noteOn("Aggregated roles have only the rules of the roles in these files", written.map(labelOf)),
  );
  report.leaveOut(
    "The rules written in aggregated roles, which Kubernetes overwrites",
    written.filter(({ rules }) => rules.length > 0).map(labelOf),
  );
  return roles.map((role) => {
    const sources = [...reach([role], selectedBy)].filter(ownRulesCount);
    return { ...role, rules: sources.flatMap(({ rules }) => rules) };
  });
}
