// Who may decide one stage of a request.
import { own } from "../../base/json";
import type { Engine } from "../../engine/engine";
import { findAttribute, type Role, type Stage } from "../../policy/model";
import { isOwner } from "../../policy/requestable";
import { ownRoles } from "./own-roles";

/** Whose request it is, and for what. */
export interface Asking {
  requester: string;
  role: Role;
  /** An id that no longer means their manager, though their attribute may still hold it. */
  lostManager?: string | null;
}

export function hasManagers({ policy }: Engine): boolean {
  const attribute = findAttribute(policy, "user", "manager");
  return attribute?.type === "string" && !attribute.dynamic;
}

/** The id in a user's static attribute `manager`. Nobody need have it. */
export function managerOf(engine: Engine, user: string): string | undefined {
  const manager = own(engine.policy.user.get(user)?.attributes, "manager");
  return hasManagers(engine) && typeof manager === "string" ? manager : undefined;
}

export function isApprover(
  engine: Engine,
  { requester, role, lostManager }: Asking,
  stage: Stage,
  user: string,
  at: number,
) {
  const entry = engine.directory.users.get(user);
  if (!entry || entry.user.disabled || user === requester || stage === "administrator") return false;
  if (stage === "manager") return managerOf(engine, requester) === user && user !== lostManager;
  return stage === "owner" ? isOwner(role, user) : ownRoles(engine, entry, at).has(stage.role);
}

function* candidatesFor(engine: Engine, { requester, role }: Asking, stage: Stage, at: number): Iterable<string> {
  if (stage === "manager") yield managerOf(engine, requester) ?? requester;
  if (stage === "owner") yield* role.owners ?? [];
  const node = typeof stage === "string" ? undefined : engine.graph.roles.static.get(stage.role);
  for (const holders of node ? engine.holdings.holders.of(node, at) : []) yield* holders;
}

/** One at a time, since a role may have very many holders. */
export function* approversOf(engine: Engine, asking: Asking, stage: Stage, at: number): Iterable<string> {
  for (const user of candidatesFor(engine, asking, stage, at))
    if (isApprover(engine, asking, stage, user, at)) yield user;
}
