import { attributesOf } from "@/lib/analysis/access/catalog";
import { describerFor, narrowingRolesOf, staticRolesOf } from "@/lib/analysis/access/role-holders";
import { count } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import type { UserEntry } from "@/lib/engine/directory";
import { describeBreach } from "@/lib/engine/grounds";
import { StoredValues } from "../attributes/stored-values";
import { RoleLink } from "../names/names";
import { MemberActions } from "../roles/member-actions";
import { BreachNote, Grounds } from "../trace/grounds";
import { heldState, StateBadge } from "../trace/role-cards";
import { Card } from "../ui/card";

const MOST_ROLES = 200;
const ROW = "grid items-start gap-x-4 gap-y-1 px-4 py-2.5 sm:grid-cols-[11rem_minmax(0,1fr)_auto]";

export function UserOverview({ model: { engine, policy, zone, now }, entry }: { model: Model; entry: UserEntry }) {
  const { user } = entry;
  const nodes = staticRolesOf(engine, entry, now);
  const narrowing = narrowingRolesOf(engine, entry, now);
  const rest = (total: number) =>
    total > MOST_ROLES && <li className="px-4 py-2.5 text-muted">And {count(total - MOST_ROLES, "more role")}.</li>;
  return (
    <div className="grid items-start gap-4 xl:grid-cols-[minmax(0,1fr)_20rem]">
      <div className="min-w-0 space-y-4">
        <Card flush title="Static roles" hint="These grant. Nothing else can give this user more.">
          <ul className="divide-y">
            {nodes
              .slice(0, MOST_ROLES)
              .map(describerFor(engine, entry, now))
              .map((role) => (
                <li key={role.name} className={ROW}>
                  <div>
                    <RoleLink layer="static" name={role.name} isSuspended={role.state === "suspended"} />
                  </div>
                  <div>
                    <Grounds
                      grounds={role.grounds.filter(({ kind, holds }) => holds || kind !== "rule")}
                      zone={zone}
                      withTrees={false}
                    />
                    {role.suspendedBy.map((breach) => (
                      <BreachNote key={breach.constraint} breach={breach} />
                    ))}
                  </div>
                  <div className="flex h-6 items-center gap-1">
                    <MemberActions policy={policy} layer="static" role={role.name} user={user.id} />
                    <StateBadge state={heldState(role)} />
                  </div>
                </li>
              ))}
            {nodes.length === 0 && (
              <li className="p-4 text-muted">No assignment, rule or delegation gives this user a role.</li>
            )}
            {rest(nodes.length)}
          </ul>
        </Card>
        {narrowing.length > 0 && (
          <Card
            flush
            title="Dynamic and object roles"
            hint="Those that this user is eligible for. Each holds only when its own conditions do."
          >
            <ul className="divide-y">
              {narrowing.slice(0, MOST_ROLES).map(({ node: { key, name, role }, grounds, bar }) => (
                <li key={key} className={ROW}>
                  <div>
                    <RoleLink layer={role.layer} name={name} isSuspended={bar !== undefined} />
                  </div>
                  <div>
                    <Grounds grounds={grounds} zone={zone} />
                    {bar && <BreachNote breach={describeBreach(bar, engine.holdings.of(entry, now).held.roots)} />}
                  </div>
                  <div className="flex h-6 items-center empty:hidden">
                    <MemberActions policy={policy} layer={role.layer} role={name} user={user.id} />
                  </div>
                </li>
              ))}
              {rest(narrowing.length)}
            </ul>
          </Card>
        )}
      </div>
      <StoredValues attributes={attributesOf(engine, "user")} values={user.attributes} />
    </div>
  );
}
