import { mustGet } from "../../base/collections";
import { nfc } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import type { Change } from "../../policy/changes";
import { save } from "../../policy/edits/save";
import { Workspace } from "../../policy/edits/workspace";
import { findObject, joinKey } from "../../policy/model";
import { Faults } from "../../policy/problems";
import { settleChanges } from "../../policy/settle";
import type { Layer } from "../../rules/attributes";

export interface RoleName {
  layer: Layer;
  name: string;
}

/** What is supposed of one user and one object, in place of what is stored. */
export interface Supposition {
  /** That the user is there, and enabled. */
  exists: boolean;
  user: Record<string, unknown>;
  object: Record<string, unknown>;
  added: RoleName[];
  removed: RoleName[];
}

export const NO_SUPPOSITION: Supposition = { exists: false, user: {}, object: {}, added: [], removed: [] };

export const supposesAnything = ({ exists, user, object, added, removed }: Supposition) =>
  exists || Object.keys({ ...user, ...object }).length + added.length + removed.length > 0;

/** The changes that would make it so. Throws a PolicyError where a value or a name is not valid. */
export function changesFor(
  engine: Engine,
  sentId: string,
  object: { type: string; id: string },
  supposition: Supposition,
): Change[] {
  const space = new Workspace(engine.policy);
  const [userId, type, id] = [sentId, object.type, object.id].map(nfc) as [string, string, string];
  const faults = new Faults();
  // As any other save, since these changes can go into a draft.
  const saved = (kind: "user" | "object", key: string[], body: object) =>
    save(space, { action: "save", kind, key, body }, faults);
  const stored = engine.policy.user.get(userId);
  if (stored || supposition.exists) {
    saved("user", [userId], {
      name: stored?.name,
      disabled: !!stored?.disabled && !supposition.exists,
      attributes: { ...stored?.attributes, ...supposition.user },
    });
  }
  if (Object.keys(supposition.object).length > 0)
    saved("object", [type, id], {
      attributes: { ...findObject(engine.policy, type, id)?.attributes, ...supposition.object },
    });
  faults.throwIfAny();
  for (const { layer, name } of supposition.added)
    space.put("membership", { layer, role: name, user: userId, periods: [{}] });
  for (const { layer, name } of supposition.removed) {
    const role = space.require("role", layer, name);
    const membership = space.find("membership", joinKey(layer, name, userId));
    if (membership) space.remove("membership", membership);
    if (layer !== "static") continue;
    for (const loan of engine.directory.users.get(userId)?.borrowed ?? [])
      if (loan.role === name) space.remove("delegation", loan);
    // A role that comes by rule can be taken from one user only by an exception in the rule.
    const exception = `user.id != ${JSON.stringify(userId)}`;
    if (!comesByRule(engine, space, userId, name)) continue;
    // After a comment, the closing bracket needs a line of its own.
    const closed = `(${role.rule}${role.rule?.includes("//") ? "\n" : ""})`;
    space.put("role", { ...role, everyone: false, rule: role.everyone ? exception : `${closed} && ${exception}` });
  }
  return settleChanges(engine.policy, space.changes);
}

function comesByRule(engine: Engine, space: Workspace, userId: string, role: string): boolean {
  return engine.suppose(settleChanges(engine.policy, space.changes), () => {
    const entry = engine.directory.users.get(userId);
    return entry !== undefined && engine.holdings.rootsByRule(entry).has(mustGet(engine.graph.roles.static, role));
  });
}
