import { Ban, Users } from "lucide-react";
import { holderDetails, holdersOf } from "@/lib/analysis/access/role-holders";
import { isRefusal } from "@/lib/base/refusal";
import { memberListing } from "@/lib/console/listings";
import { recordsOf } from "@/lib/console/member-records";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { RoleNode } from "@/lib/engine/nodes";
import { explainGrants } from "@/lib/operations/requests/explain-grants";
import { joinKey } from "@/lib/policy/model";
import { formatTime } from "@/lib/policy/time-words";
import type { Grant } from "@/lib/store/member-records";
import { ConstraintLink, TextLink, UserLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { Grounds } from "../trace/grounds";
import { StateBadge } from "../trace/role-cards";
import { Badge } from "../ui/badge";
import { Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";
import { MemberActions } from "./member-actions";

const COLUMNS = [
  { id: "user", label: "User", sortable: true },
  { id: "state", label: "State", sortable: true },
  { id: "why", label: "Why" },
  { id: "actions", label: "Actions", alignRight: true },
];

const OF_THE_LOG = [
  { id: "granted", label: "Assigned by", hint: "Who last gave this assignment, or changed its dates." },
  {
    id: "used",
    label: "Last used",
    hint: "When the decision log last saw this user allowed anything that the role lists.",
  },
];

function Granted({ grant: { actor, at, sequence }, zone }: { grant: Grant; zone: string }) {
  return (
    <span className="text-xs">
      <TextLink href={`/history/${sequence}`}>{actor}</TextLink>
      <span className="block whitespace-nowrap text-muted">{formatTime(at.getTime(), zone)}</span>
    </span>
  );
}

export async function RoleMembers({ model, node, query }: { model: Model; node: RoleNode; query: URLSearchParams }) {
  const { engine, policy, zone, now } = model;
  const { layer } = node.role;
  const isStatic = layer === "static";
  const holders = pageOf(holdersOf(engine, node, now), query, memberListing(model, node));
  const ids = holders.items.map(({ entry }) => entry.id);
  // The members are still worth showing where the logs are too slow to search.
  const records = await recordsOf(model, node, ids).catch((error: unknown) =>
    isRefusal(error) ? undefined : Promise.reject(error),
  );
  const { origins } = await explainGrants(model.context, { users: isStatic ? ids : [] });
  const page = mapPage(holders, (holder) => {
    const { user } = holder.entry;
    const { state } = holder;
    const { grounds, suspendedBy, barredBy } = holderDetails(engine, holder, node, now);
    const constraints = barredBy ? [barredBy] : suspendedBy.map(({ constraint }) => constraint);
    const isAssigned = policy.membership.has(joinKey(layer, node.name, user.id));
    const grant = isAssigned ? records?.grants.get(user.id) : undefined;
    const lastUse = records?.lastUses.get(user.id);
    const badge = user.disabled ? (
      <Badge>not in force</Badge>
    ) : isStatic ? (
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
      why: (
        <Grounds
          grounds={origins.explain(user.id, node.name, grounds, now)}
          zone={zone}
          layer={layer}
          withTrees={false}
          isDisabled={user.disabled}
        />
      ),
      granted: grant && <Granted grant={grant} zone={zone} />,
      used: (
        <span className="text-xs whitespace-nowrap">
          {lastUse ? formatTime(lastUse.getTime(), zone) : <Muted>No logged use</Muted>}
        </span>
      ),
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
      columns={records ? COLUMNS.toSpliced(-1, 0, ...OF_THE_LOG) : COLUMNS}
      page={page}
      actions={<ExportMenu report="members" params={{ layer, role: node.name }} />}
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
