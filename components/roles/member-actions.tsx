import { storedOf } from "@/lib/analysis/access/catalog";
import { joinKey, type Policy } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { DeleteButton } from "../forms/edit-button";
import { MemberDates } from "./assign-role";

/** Nothing, unless the user is assigned to the role by name. */
export function MemberActions({
  policy,
  layer,
  role,
  user,
}: {
  policy: Policy;
  layer: Layer;
  role: string;
  user: string;
}) {
  const membership = policy.membership.get(joinKey(layer, role, user));
  return (
    membership && (
      <span className="inline-flex align-middle">
        <MemberDates stored={storedOf(membership)} />
        <DeleteButton
          isInRow
          kind="membership"
          keys={[[layer, role, user]]}
          verb="Revoke"
          what={`${role} from ${user}`}
        />
      </span>
    )
  );
}
