import { Activity } from "lucide-react";
import { formatNumber } from "@/lib/base/text/phrases";
import { ACTIVITY_LISTING, OUTCOME_LABELS, requestInWords } from "@/lib/console/directory";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { DirectoryActivity } from "@/lib/operations/directory/list-directory-activity";
import { formatTime } from "@/lib/policy/time-words";
import { TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { Badge } from "../ui/badge";
import { Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "at", label: "When" },
  { id: "outcome", label: "Outcome" },
  { id: "request", label: "What" },
  { id: "message", label: "Details", isLong: true },
  { id: "actor", label: "Key", hidden: true },
];

const TONES = { done: "allow", refused: "deny", misfit: "object" } as const;

export function activityTable({ zone }: Model, query: URLSearchParams, activity: DirectoryActivity[]) {
  const page = mapPage(pageOf(activity, query, ACTIVITY_LISTING), (item, index) => {
    const { at, outcome, message, times, sequence, actor } = item;
    const request = requestInWords(item);
    const cells = {
      at: <span className="whitespace-nowrap">{formatTime(at, zone)}</span>,
      outcome: <Badge tone={TONES[outcome]}>{OUTCOME_LABELS[outcome]}</Badge>,
      request: sequence === undefined ? request : <TextLink href={`/history/${sequence}`}>{request}</TextLink>,
      message: (
        <>
          {message} {times > 1 && <Muted>({formatNumber(times)} times)</Muted>}
        </>
      ),
      actor,
    };
    return { key: String(index), label: request, cells };
  });
  return (
    <>
      <DataTable
        noun="events"
        columns={COLUMNS}
        page={page}
        actions={<ExportMenu report="directory-activity" />}
        filters={[
          {
            name: "outcome",
            label: "Outcome",
            options: [["problem", "Any problem"], ...Object.entries(OUTCOME_LABELS)],
          },
        ]}
        empty={
          <EmptyState icon={Activity} title="The directory has changed nothing yet">
            Its changes will be listed here, and so will each request that is refused, with the reason.
          </EmptyState>
        }
      />
      <p className="text-xs text-muted">
        These are the latest 500 changes and 1,000 problems. The <TextLink href="/history">audit log</TextLink> has
        every change. A request that changed nothing is not listed.
      </p>
    </>
  );
}
