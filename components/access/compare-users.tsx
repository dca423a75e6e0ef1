import { Columns2 } from "lucide-react";
import { compareUsers, COMPARISON_LISTING, permissionParam } from "@/lib/console/access";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { displayName } from "@/lib/policy/model";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { Badge } from "../ui/badge";
import { Card, Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";
import { Conditions } from "./conditions";
import { UrlPicker } from "./context-bar";
import { AccessBadge } from "./states";

const SIDES = ["left", "right"] as const;

export function CompareUsers({ model, query }: { model: Model; query: URLSearchParams }) {
  const [left, right] = SIDES.map((side) => model.engine.directory.findUser(query.get(side) ?? ""));
  const pickers = (
    <Card>
      <div className="grid max-w-xl grid-cols-2 gap-3">
        {[left, right].map((entry, index) => (
          <UrlPicker
            key={index}
            name={SIDES[index]!}
            label={index === 0 ? "One user" : "Another user"}
            noun="users"
            source={{ kind: "user" }}
            shown={entry && displayName(entry.user)}
          />
        ))}
      </div>
    </Card>
  );
  if (!left || !right)
    return (
      <>
        {pickers}
        <Card>
          <EmptyState icon={Columns2} title="Choose two users">
            You will see the most that each could be allowed, side by side.
          </EmptyState>
        </Card>
      </>
    );
  const page = mapPage(
    pageOf(compareUsers(model, [left, right]), query, COMPARISON_LISTING),
    ({ permission, sides, differs }) => {
      const cells = sides.map((side, index) => [
        SIDES[index],
        side ? (
          <div className="space-y-1">
            <AccessBadge state={side.state} until={side.until} />
            <Conditions terms={side.terms} />
          </div>
        ) : (
          <Muted>No</Muted>
        ),
      ]);
      return {
        key: permissionParam(permission),
        cells: {
          permission: (
            <>
              <b className="font-medium">{permission.operation}</b> {permission.type}
            </>
          ),
          differs: differs ? <Badge tone="object">differs</Badge> : <Muted>Same</Muted>,
          ...Object.fromEntries(cells),
        },
      };
    },
  );
  const columns = [
    { id: "permission", label: "Permission" },
    { id: "differs", label: "Compared" },
    { id: "left", label: `${displayName(left.user)}, at most`, isLong: true },
    { id: "right", label: `${displayName(right.user)}, at most`, isLong: true },
  ];
  return (
    <>
      {pickers}
      <DataTable
        noun="permissions"
        columns={columns}
        page={page}
        filters={[
          {
            name: "show",
            label: "Show",
            options: [
              ["different", "Differences"],
              ["same", "What they share"],
            ],
          },
        ]}
        actions={<ExportMenu report="comparison" />}
        empty={<EmptyState icon={Columns2} title="Neither can do anything" />}
      />
    </>
  );
}
