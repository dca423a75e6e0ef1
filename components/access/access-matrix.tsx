import { SearchX } from "lucide-react";
import { listed, listedPermissionsOf } from "@/lib/analysis/access/catalog";
import { ACCESS_STATES, accessOf, periodOf, reachesPermission } from "@/lib/analysis/access/effective";
import { matcherFor } from "@/lib/base/text/search";
import { permissionParam } from "@/lib/console/access";
import { links, withQuery } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { displayName } from "@/lib/policy/model";
import { UserLink } from "../names/names";
import { ExportMenu } from "../table/export-menu";
import { Badge } from "../ui/badge";
import { EmptyState } from "../ui/notice";
import { AxisControls, type Axis } from "./matrix-controls";
import { AccessBadge, lookOf, TIMED_LOOK } from "./states";

function windowOf<Item>(
  noun: Axis["noun"],
  size: number,
  all: readonly Item[],
  textOf: (item: Item) => string,
  query: URLSearchParams,
) {
  const matches = matcherFor(query.get(noun) ?? "");
  const items = query.get(noun) ? all.filter((item) => matches(textOf(item))) : all;
  const start = Math.max(0, Math.min(Math.floor(Number(query.get(`${noun}From`))) || 0, items.length - 1));
  return { axis: { noun, start, size, total: items.length }, shown: items.slice(start, start + size) };
}

/** A window on users × permissions. Only what is in it is worked out, so its cost does not grow with the policy. */
export function AccessMatrix({ model: { engine, now }, query }: { model: Model; query: URLSearchParams }) {
  const users = windowOf("users", 30, listed(engine, "user"), ({ id, name }) => `${id} ${name ?? ""}`, query);
  const permissions = windowOf(
    "permissions",
    32,
    listedPermissionsOf(engine),
    ({ type, operation }) => `${operation} ${type}`,
    query,
  );
  const columns = permissions.shown
    .map(({ type, operation }) => engine.graph.findPermission(type, operation)!)
    .map((permission) => ({ permission, isReachedBy: reachesPermission(engine, permission, now) }));
  return (
    <div className="rounded-lg border bg-surface">
      <div className="flex flex-wrap items-center gap-x-6 gap-y-2 border-b p-2.5">
        <AxisControls axis={users.axis} />
        <AxisControls axis={permissions.axis} />
        <span className="ml-auto">
          <ExportMenu report="matrix" />
        </span>
      </div>
      <p className="flex flex-wrap items-center gap-2 border-b px-4 py-2.5 text-xs text-muted">
        The most that a user could be allowed:{" "}
        {ACCESS_STATES.map((state) => (
          <AccessBadge key={state} state={state} />
        ))}
        <Badge {...TIMED_LOOK} /> An empty cell is not granted at all.
      </p>
      {users.shown.length * columns.length === 0 ? (
        <EmptyState icon={SearchX} title="No users and permissions to show" />
      ) : (
        <div
          tabIndex={0}
          role="region"
          aria-label="Users by permissions"
          className="relative max-h-[calc(100dvh-19rem)] min-h-80 overflow-auto pr-3 pb-3"
        >
          <table className="border-separate border-spacing-0.5">
            <thead className="sticky top-0 z-10 bg-surface">
              <tr>
                <td className="sticky left-0 z-10 bg-surface" />
                {columns.map(({ permission }) => (
                  <th
                    key={permissionParam(permission)}
                    scope="col"
                    className="pt-2 pb-1 align-bottom text-xs font-normal"
                  >
                    <span
                      title={`${permission.operation} ${permission.type}`}
                      className="mx-auto block max-h-40 rotate-180 truncate [writing-mode:vertical-rl]"
                    >
                      <b className="font-medium">{permission.operation}</b>{" "}
                      <span className="text-muted">{permission.type}</span>
                    </span>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {users.shown.map((user) => (
                <tr key={user.id}>
                  <th scope="row" className="sticky left-0 max-w-40 truncate bg-surface pr-2 pl-3 text-left">
                    <UserLink id={user.id} name={user.name} />
                  </th>
                  {columns.map(({ permission, isReachedBy }) => {
                    const entry = engine.directory.users.get(user.id)!;
                    const access = isReachedBy(entry) ? accessOf(engine, entry, permission, now) : undefined;
                    const look = access && lookOf(access.state, periodOf(engine, access, now).until);
                    const label = `${displayName(user)}, ${permission.operation} ${permission.type}: ${look?.children}`;
                    return (
                      <td key={permissionParam(permission)} className="size-6.5 min-w-6.5 rounded bg-sunken/60 p-0">
                        {look && (
                          <a
                            href={withQuery(links.user(user.id), {
                              tab: "access",
                              q: `${permission.operation} ${permission.type}`,
                              open: permissionParam(permission),
                            })}
                            title={label}
                            aria-label={label}
                            data-tone={look.tone}
                            className="grid size-6.5 place-items-center rounded bg-tone/15 text-tone hover:bg-tone/30"
                          >
                            <look.icon size={13} aria-hidden />
                          </a>
                        )}
                      </td>
                    );
                  })}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </div>
  );
}
