import { Ban, Check, Pause, X } from "lucide-react";
import type { ReactNode } from "react";
import { obstacleOf } from "@/lib/analysis/simulation/verdict";
import { capitalize } from "@/lib/base/text/phrases";
import type { NarrowingRoleTrace, StaticRoleTrace } from "@/lib/engine/trace";
import type { NarrowingLayer } from "@/lib/policy/model";
import { RolePath } from "../names/names";
import { Badge, Mark, TruthBadge } from "../ui/badge";
import { BreachNote, Grounds } from "./grounds";
import { RuleTree } from "./rule-tree";
import { WeekStrip } from "./week-strip";

const STATES = {
  active: { tone: "allow", icon: Check, children: "active" },
  held: { tone: "allow", icon: Check, children: "held" },
  inactive: { tone: "neutral", icon: Pause, children: "not active" },
  suspended: { tone: "deny", icon: Ban, children: "suspended" },
  not_held: { tone: "neutral", icon: X, children: "not held" },
} as const;

export type RoleState = keyof typeof STATES;

export const StateBadge = ({ state }: { state: RoleState }) => <Badge {...STATES[state]} />;

/** Where a role stands before any session is chosen. */
export function heldState({ state, suspendedBy }: StaticRoleTrace): RoleState {
  if (state === "not_held") return state;
  return suspendedBy.some(({ form }) => form === "assignment") ? "suspended" : "held";
}

function RoleCard({ heading, badge, children }: { heading: ReactNode; badge: ReactNode; children: ReactNode }) {
  return (
    <li className="space-y-2 px-4 py-3">
      <div className="flex items-center justify-between gap-3">
        <div className="min-w-0">{heading}</div>
        {badge}
      </div>
      {children}
    </li>
  );
}

export function StaticRoleCard({
  role,
  state,
  zone,
  showPath,
}: {
  role: StaticRoleTrace;
  state: RoleState;
  zone: string;
  showPath?: boolean;
}) {
  const grounds = role.state === "not_held" ? role.grounds : role.grounds.filter(({ holds }) => holds);
  const heading = (
    <>
      <RolePath layer="static" path={(showPath && role.path) || [role.name]} />{" "}
      {showPath && <span className="text-xs text-muted">{role.path ? "lists it" : "does not list it"}</span>}
    </>
  );
  return (
    <RoleCard heading={heading} badge={<StateBadge state={state} />}>
      <Grounds
        grounds={grounds}
        zone={zone}
        none="Not assigned to this user"
        withTrees={!showPath || state === "not_held"}
      />
      {state === "suspended" &&
        role.suspendedBy.map((breach) => <BreachNote key={breach.constraint} breach={breach} />)}
    </RoleCard>
  );
}

export function NarrowingRoleCard({
  layer,
  role,
  zone,
}: {
  layer: NarrowingLayer;
  role: NarrowingRoleTrace;
  zone: string;
}) {
  const { schedule, rule, barredBy, isEligible, grounds } = role;
  const row = (term: string, content: ReactNode) => (
    <>
      <dt className="caption leading-6">{term}</dt>
      <dd className="min-w-0">{content}</dd>
    </>
  );
  return (
    <RoleCard
      heading={<RolePath layer={layer} path={role.path} />}
      badge={<TruthBadge truth={role.holds}>{obstacleOf(role) ?? "holds"}</TruthBadge>}
    >
      <dl className="grid gap-x-3 gap-y-1.5 sm:grid-cols-[4.5rem_minmax(0,1fr)]">
        {row(
          "Eligible",
          <Grounds
            grounds={isEligible ? grounds.filter(({ holds }) => holds) : grounds}
            zone={zone}
            none="Not one of its members"
          />,
        )}
        {barredBy && row("Constraint", <BreachNote breach={barredBy} />)}
        {schedule &&
          row(
            "Schedule",
            <>
              <p className="flex items-start gap-2 leading-6">
                <Mark holds={schedule.holds} className="mt-1.25" />
                {capitalize(schedule.words)}
              </p>
              <WeekStrip {...schedule} />
            </>,
          )}
        {rule && row("Rule", <RuleTree node={rule} />)}
      </dl>
    </RoleCard>
  );
}
