import { permissionsOfAll } from "../analysis/access/ways";
import { reach } from "../base/collections";
import { juniorsOf, type RoleNode } from "../engine/nodes";
import { describeMembers } from "../operations/history/describe-members";
import type { Model } from "./model";

/** Undefined for those who may not read the audit log, and in a draft, whose members are in no log. */
export async function recordsOf({ context, engine, revision, view, may }: Model, node: RoleNode, users: string[]) {
  if (!may("history.read") || view.kind === "draft") return undefined;
  const listed = permissionsOfAll(engine, reach([node], juniorsOf));
  const lists = (type: string, operation: string) => listed.has(engine.graph.findPermission(type, operation)!);
  return describeMembers(context, { layer: node.role.layer, role: node.name, users, revision, lists });
}
