import { Ban, Users } from "lucide-react";
import { holderDetails, holdersOf, type Holder } from "@/lib/analysis/access/role-holders";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf, type Listing } from "@/lib/console/paging";
import type { RoleNode } from "@/lib/engine/nodes";
import { displayName } from "@/lib/policy/model";
import { ConstraintLink, UserLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { Grounds } from "../trace/grounds";
import { StateBadge } from "../trace/role-cards";
import { Badge } from "../ui/badge";
import { EmptyState } from "../ui/notice";
import { MemberActions } from "./member-actions";

const COLUMNS = [
  { id: "user", label: "User", sortable: true },
  { id: "state", label: "State", sortable: true },
  { id: "why", label: "Why" },
  { id: "actions", label: "Actions", alignRight: true },
];

export function RoleMembers({
  model: { engine, policy, zone, now },
  node,
  query,
}: {
  model: Model;
  node: RoleNode;
  query: URLSearchParams;
}) {
  const { layer } = node.role;
  const isStatic = layer === "static";
  const listing: Listing<Holder> = {
    text: ({ entry: { user } }) => `${user.id} ${user.name ?? ""}`,
    sorts: { user: ({ entry }) => displayName(entry.user), state: ({ state }) => state },
    filters: {
      state: ({ state }, wanted) => state === wanted,
      why: (holder, kind) => holderDetails(engine, holder, node, now).grounds.some((ground) => ground.kind === kind),
    },
  };
  const page = mapPage(pageOf(holdersOf(engine, node, now), query, listing), (holder) => {
    const { user } = holder.entry;
    const { state } = holder;
    const { grounds, suspendedBy, barredBy } = holderDetails(engine, holder, node, now);
    const constraints = barredBy ? [barredBy] : suspendedBy.map(({ constraint }) => constraint);
    const badge = isStatic ? (
      <StateBadge state={state} />
    ) : state === "suspended" ? (
      <Badge tone="deny" icon={Ban}>
        barred
      </Badge>
    ) : (
      <Badge tone={state === "held" ? "allow" : "neutral"}>{state === "held" ? "eligible" : "not now"}</Badge>
    );
    const cells = {
      user: (
        <>
          <UserLink id={user.id} name={user.name} /> {user.disabled && <Badge tone="deny">disabled</Badge>}
        </>
      ),
      state: (
        <>
          {badge}{" "}
          {state === "suspended" &&
            constraints.map((name) => (
              <span key={name} className="text-xs">
                by <ConstraintLink name={name} />{" "}
              </span>
            ))}
        </>
      ),
      why: <Grounds grounds={grounds} zone={zone} layer={layer} withTrees={false} />,
      actions: <MemberActions policy={policy} layer={layer} role={node.name} user={user.id} />,
    };
    return { key: user.id, cells };
  });
  const ways = isStatic
    ? ([
        ["rule", "By rule"],
        ["delegated", "Delegated"],
      ] as const)
    : ([["paired", "Through a static role"]] as const);
  return (
    <DataTable
      noun="members"
      columns={COLUMNS}
      page={page}
      filters={[
        {
          name: "state",
          label: "State",
          options: [
            ["held", isStatic ? "Held" : "Eligible"],
            ["suspended", isStatic ? "Suspended" : "Barred"],
            ["not_held", "Not now"],
          ],
        },
        { name: "why", label: "Why", options: [["assigned", "Assigned"], ...ways, ["inherited", "Through a senior"]] },
      ]}
      empty={
        <EmptyState icon={Users} title={isStatic ? "Nobody holds this role" : "Nobody is eligible for this role"}>
          Not by name, by {isStatic ? "rule" : "a static role"} or through a senior role.
        </EmptyState>
      }
    />
  );
}
