"use client";

import { FlaskConical } from "lucide-react";
import { count, formatNumber } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { ReplayResult } from "@/lib/operations/drafts/summarize-replay";
import { Outcome } from "../decisions/outcome";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { useQuery } from "../table/use-query";
import { ButtonLink } from "../ui/button";
import { Muted } from "../ui/card";
import { JobView } from "../ui/job-view";
import { Notice } from "../ui/notice";

const COLUMNS = [
  { id: "user", label: "User", sortable: true },
  { id: "request", label: "Request" },
  { id: "outcome", label: "Would be" },
  { id: "cause", label: "Because of" },
  { id: "requests", label: "Requests", sortable: true, alignRight: true },
  { id: "actions", label: "Actions", alignRight: true },
];

function Replayed({
  draftId,
  result: { total, nowDenied, nowAllowed, groups, unlisted },
}: {
  draftId: string;
  result: ReplayResult;
}) {
  const { query } = useQuery();
  if (total === 0) return <Notice>The decision log is empty, so there is nothing to replay.</Notice>;
  const found = pageOf(groups, query, {
    text: ({ user, operation, type, objectId }) => `${user} ${operation} ${type} ${objectId}`,
    sorts: { user: ({ user }) => user, requests: ({ requests }) => requests },
  });
  const page = mapPage(found, ({ id, user, operation, type, objectId, reason, isAlreadySo, requests }) => ({
    key: id,
    cells: {
      user: <span className="font-medium">{user}</span>,
      request: (
        <>
          {operation} <Muted>{type}</Muted> {objectId}
        </>
      ),
      outcome: <Outcome reason={reason} />,
      cause: isAlreadySo ? <Muted>A change that is live already</Muted> : "This draft",
      requests: formatNumber(requests),
      actions: (
        <ButtonLink
          look="quiet"
          icon={FlaskConical}
          label="Simulate it on the draft"
          href={links.simulator({ decision: id, view: `draft:${draftId}` })}
        />
      ),
    },
  }));
  const differences =
    nowDenied + nowAllowed === 0
      ? "none would be decided differently"
      : `${formatNumber(nowDenied)} would now be denied and ${formatNumber(nowAllowed)} would now be allowed`;
  return (
    <>
      <Notice
        kind={nowDenied + nowAllowed === 0 ? "success" : "warning"}
        title={`Of ${count(total, "logged request")}, ${differences}.`}
      >
        Each was decided again at its own instant, in its own session.
        {unlisted > 0 && ` The table leaves out ${formatNumber(unlisted)} of them, which the export has.`}
      </Notice>
      {groups.length > 0 && (
        <DataTable
          noun="requests"
          columns={COLUMNS}
          page={page}
          actions={<ExportMenu report="replay" params={{ draft: draftId }} />}
          empty={null}
        />
      )}
    </>
  );
}

export function ReplayView({ draftId }: { draftId: string }) {
  return (
    <JobView<ReplayResult> url={`/api/console/replay?draft=${draftId}`} label="Replaying the decision log…">
      {(result) => <Replayed draftId={draftId} result={result} />}
    </JobView>
  );
}
