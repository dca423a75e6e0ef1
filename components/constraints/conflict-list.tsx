import { ShieldCheck } from "lucide-react";
import { describerFor } from "@/lib/analysis/access/role-holders";
import type { Conflict } from "@/lib/analysis/conflicts/conflicts";
import { links } from "@/lib/console/links";
import { conflictListing } from "@/lib/console/listings";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { DeleteButton } from "../forms/edit-button";
import { ConstraintLink, RolePath, TextLink, UserLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "user", label: "User", sortable: true },
  { id: "constraint", label: "Constraint", sortable: true },
  { id: "paths", label: "How each role is reached, and how to take it away", isLong: true },
];

function Remedies({ model: { engine, now }, user, root }: { model: Model; user: string; root: string }) {
  const { grounds } = describerFor(
    engine,
    engine.directory.users.get(user)!,
    now,
  )(engine.graph.roles.static.get(root)!);
  return grounds
    .filter(({ holds }) => holds)
    .map((ground, index) => (
      <span key={index} className="inline-flex items-center gap-1 text-xs text-muted">
        {ground.kind === "assigned" && (
          <>
            assigned{" "}
            <DeleteButton
              kind="membership"
              keys={[["static", root, user]]}
              verb="Revoke"
              what={`${root} from ${user}`}
            />
          </>
        )}
        {ground.kind === "delegated" && (
          <>
            lent by {ground.byName}{" "}
            <DeleteButton
              kind="delegation"
              keys={[[root, ground.by, user]]}
              verb="Withdraw"
              what={`the delegation of ${root}`}
            />
          </>
        )}
        {ground.kind === "rule" && (
          <span>
            by rule: change <TextLink href={links.user(user)}>the attributes</TextLink> or{" "}
            <TextLink href={links.role("static", root)}>the rule</TextLink>
          </span>
        )}
        {ground.kind === "everyone" && (
          <span>
            held by everyone: change <TextLink href={links.role("static", root)}>the role</TextLink>
          </span>
        )}
      </span>
    ));
}

export function ConflictList({
  model,
  conflicts,
  query,
}: {
  model: Model;
  conflicts: Conflict[];
  query: URLSearchParams;
}) {
  const nameOf = (id: string) => model.policy.user.get(id)!.name;
  const page = mapPage(pageOf(conflicts, query, conflictListing(model)), ({ user, constraint, paths }) => ({
    key: JSON.stringify([user, constraint]),
    cells: {
      user: <UserLink id={user} name={nameOf(user)} />,
      constraint: <ConstraintLink name={constraint} />,
      paths: (
        <ul className="space-y-1.5 py-1">
          {paths.map((path) => (
            <li key={path.at(-1)} className="flex flex-wrap items-center gap-x-3 gap-y-1">
              <RolePath layer="static" path={path} />
              <Remedies model={model} user={user} root={path[0]!} />
            </li>
          ))}
        </ul>
      ),
    },
  }));
  return (
    <DataTable
      noun="conflicts"
      columns={COLUMNS}
      page={page}
      actions={<ExportMenu report="conflicts" />}
      empty={
        <EmptyState icon={ShieldCheck} title="Nobody is in conflict">
          No user holds more roles than a “Never together” constraint allows.
        </EmptyState>
      }
    />
  );
}
