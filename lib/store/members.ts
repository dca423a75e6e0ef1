import { changeOf } from "../policy/changes";
import { findRole, joinKey, type Membership, type Policy } from "../policy/model";
import { quote } from "../text/phrases";
import { commit, type Committed } from "./commit";
import type { Actor } from "./log";
import { Refusal } from "./refusal";
import type { Store } from "./store";

/** Replaces a member's periods. With none, the membership is revoked. */
export function setMember(store: Store, actor: Actor, membership: Membership): Promise<Committed> {
  const { layer, role, user, periods } = membership;
  const plan = (policy: Policy) => {
    if (!findRole(policy, layer, role)) throw new Refusal("not_found", `There is no ${layer} role ${quote(role)}.`);
    if (!policy.user.has(user)) throw new Refusal("not_found", `There is no user ${quote(user)}.`);
    const before = policy.membership.get(joinKey(layer, role, user));
    const after = periods.length > 0 ? membership : undefined;
    return { changes: before || after ? [changeOf("membership", before, after)] : [], refuseConflicts: true };
  };
  return commit(store, { actor, action: periods.length > 0 ? "membership.save" : "membership.delete", plan });
}
