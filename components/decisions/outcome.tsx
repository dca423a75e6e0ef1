import { TruthBadge } from "../ui/badge";

const REASONS: Record<string, string> = {
  unknown_user: "unknown user",
  user_disabled: "user disabled",
  no_session: "no session",
  unknown_permission: "unknown permission",
  bad_attribute: "bad attribute",
  no_static_role: "no static role",
  no_dynamic_role: "no dynamic role",
  no_object_role: "no object role",
};

export const REASON_OPTIONS = Object.entries(REASONS).map(([reason, words]) => [reason, `Denied: ${words}`] as const);

/** No reason means allowed. "any" is a denial whose reason does not matter. */
export function Outcome({ reason }: { reason?: string | null }) {
  return (
    <TruthBadge truth={!reason}>
      {!reason ? "allowed" : reason === "any" ? "denied" : `denied: ${REASONS[reason]}`}
    </TruthBadge>
  );
}
