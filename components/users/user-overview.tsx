import { attributesOf } from "@/lib/analysis/access/catalog";
import { describerFor, narrowingRolesOf, staticRolesOf } from "@/lib/analysis/access/role-holders";
import { count } from "@/lib/base/text/phrases";
import { managedAmong } from "@/lib/console/directory";
import type { Model } from "@/lib/console/model";
import { PAGE_SIZES, pageOf } from "@/lib/console/paging";
import type { UserEntry } from "@/lib/engine/directory";
import { describeBreach } from "@/lib/engine/grounds";
import { explainGrants } from "@/lib/operations/requests/explain-grants";
import { StoredValues } from "../attributes/stored-values";
import { DirectoryMark } from "../directory/marks";
import { RoleLink } from "../names/names";
import { MemberActions } from "../roles/member-actions";
import { UrlPager } from "../table/pager";
import { BreachNote, Grounds } from "../trace/grounds";
import { heldState, StateBadge } from "../trace/role-cards";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { Notice } from "../ui/notice";

const MOST_ROLES = 200;
const ROW =
  "grid items-start gap-x-4 gap-y-1 px-4 py-2.5 max-sm:grid-cols-[minmax(0,1fr)_auto] max-sm:*:nth-2:order-1 max-sm:*:nth-2:col-span-2 sm:grid-cols-[11rem_minmax(0,1fr)_auto]";

interface Props {
  model: Model;
  entry: UserEntry;
  /** With one, the static roles are paged. A printed report has none. */
  query?: URLSearchParams;
}

export async function UserOverview({ model, entry, query }: Props) {
  const { engine, policy, zone, now } = model;
  const managed = await managedAmong(model, { users: [entry.id], roles: entry.memberships.map(({ role }) => role) });
  const { origins } = await explainGrants(model.context, { users: [entry.id] });
  const { user } = entry;
  const nodes = staticRolesOf(engine, entry, now);
  const { items: paged, ...paging } = pageOf(nodes, query ?? new URLSearchParams(), { text: ({ name }) => name });
  const shown = query ? paged : nodes.slice(0, MOST_ROLES);
  const narrowing = narrowingRolesOf(engine, entry, now);
  const rest = (total: number) =>
    total > MOST_ROLES && <li className="px-4 py-2.5 text-muted">And {count(total - MOST_ROLES, "more role")}.</li>;
  return (
    <div className="grid items-start gap-4 xl:grid-cols-[minmax(0,1fr)_20rem]">
      <div className="min-w-0 space-y-4">
        {user.disabled && (
          <Notice kind="warning">
            This user is disabled, so none of these roles gives them anything. Enabling them would bring the roles back
            into force.
          </Notice>
        )}
        <Card flush title="Static roles" hint="These grant. Nothing else can give this user more.">
          <ul className="divide-y">
            {shown.map(describerFor(engine, entry, now)).map((role) => (
              <li key={role.name} className={ROW}>
                <div>
                  <RoleLink layer="static" name={role.name} isSuspended={role.state === "suspended"} />{" "}
                  {managed.roles.has(role.name) && <DirectoryMark />}
                </div>
                <div>
                  <Grounds
                    grounds={origins
                      .explain(user.id, role.name, role.grounds, now)
                      .filter(({ kind, holds }) => holds || kind !== "rule")}
                    zone={zone}
                    withTrees={false}
                    isDisabled={user.disabled}
                  />
                  {role.suspendedBy.map((breach) => (
                    <BreachNote key={breach.constraint} breach={breach} />
                  ))}
                </div>
                <div className="flex h-6 items-center gap-1">
                  <MemberActions policy={policy} layer="static" role={role.name} user={user.id} />
                  {user.disabled ? <Badge>not in force</Badge> : <StateBadge state={heldState(role)} />}
                </div>
              </li>
            ))}
            {nodes.length === 0 && (
              <li className="p-4 text-muted">No assignment, rule or delegation gives this user a role.</li>
            )}
            {!query && rest(nodes.length)}
          </ul>
          {query && paging.total > PAGE_SIZES[0]! && <UrlPager {...paging} />}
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
                    <Grounds grounds={grounds} zone={zone} isDisabled={user.disabled} />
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
      <StoredValues attributes={attributesOf(engine, "user")} values={user.attributes} managed={managed.attributes} />
    </div>
  );
}
