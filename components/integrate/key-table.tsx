import { KeyRound } from "lucide-react";
import { revokeKey } from "@/app/actions/keys";
import { keyListing } from "@/lib/console/listings";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { listKeys } from "@/lib/operations/credentials/list-keys";
import { formatTime } from "@/lib/policy/time-words";
import { ConfirmButton } from "../forms/confirm-button";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { Badge } from "../ui/badge";
import { Code, Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "prefix", label: "Starts with" },
  { id: "scopes", label: "Scopes" },
  { id: "used", label: "Last used" },
  { id: "expires", label: "Expires" },
  { id: "actions", label: "Actions", alignRight: true },
];

export async function keyTable({ context, zone, now, mayEdit }: Model, query: URLSearchParams) {
  const { items } = await listKeys(context, { all: true });
  const keys = pageOf(items, query, keyListing());
  const timeOr = (instant: Date | null) => (instant ? formatTime(instant, zone) : <Muted>Never</Muted>);
  const page = mapPage(keys, ({ id, name, prefix, scopes, lastUsedAt, expiresAt, revokedAt }) => {
    const ended = revokedAt ? "revoked" : expiresAt && expiresAt.getTime() <= now ? "expired" : undefined;
    const actions = mayEdit && !ended && (
      <ConfirmButton
        title={`Revoke ${name}`}
        description="It stops working at once, and for good."
        verb="Revoke"
        done="Revoked"
        action={revokeKey.bind(null, id)}
      />
    );
    return {
      key: id,
      cells: {
        name: (
          <>
            <span className="font-medium">{name}</span> {ended && <Badge tone="deny">{ended}</Badge>}
          </>
        ),
        prefix: <Code>{prefix}…</Code>,
        scopes: scopes.join(", "),
        used: timeOr(lastUsedAt),
        expires: timeOr(expiresAt),
        actions,
      },
    };
  });
  return (
    <DataTable
      noun="keys"
      columns={COLUMNS}
      page={page}
      actions={<ExportMenu report="keys" />}
      empty={
        <EmptyState icon={KeyRound} title="No keys have been made here">
          Give each application its own, with the least scope that it needs.
        </EmptyState>
      }
    />
  );
}
