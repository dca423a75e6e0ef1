import { Send } from "lucide-react";
import { formatNumber } from "@/lib/base/text/phrases";
import { givenIn } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { mapPage } from "@/lib/console/paging";
import { storedPage } from "@/lib/console/stored-page";
import { listWebhookDeliveries } from "@/lib/operations/webhooks/list-webhook-deliveries";
import { formatTime } from "@/lib/policy/time-words";
import { TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { TruthBadge } from "../ui/badge";
import { Code, Muted } from "../ui/card";
import { EmptyState } from "../ui/notice";

const COLUMNS = [
  { id: "result", label: "Result" },
  { id: "entry", label: "Log entry" },
  { id: "type", label: "Event" },
  { id: "outcome", label: "What happened" },
  { id: "when", label: "When" },
  { id: "took", label: "Took", alignRight: true },
];

const RESULTS = [
  ["delivered", "Delivered"],
  ["failed", "Failed"],
] as const;

export async function deliveryTable({ context, zone }: Model, query: URLSearchParams, id: string) {
  const result = givenIn(query, "result");
  const filter = { id, search: givenIn(query, "q"), delivered: result ? result === "delivered" : undefined };
  const attempts = await storedPage(query, (paging) => listWebhookDeliveries(context, { ...filter, ...paging }));
  const page = mapPage(attempts, ({ number, at, sequence, type, delivered, outcome, milliseconds }) => ({
    key: String(number),
    cells: {
      result: <TruthBadge truth={delivered}>{delivered ? "Delivered" : "Failed"}</TruthBadge>,
      entry:
        sequence === null ? <Muted>A test</Muted> : <TextLink href={`/history/${sequence}`}>Entry {sequence}</TextLink>,
      type: <Code>{type}</Code>,
      outcome,
      when: formatTime(at, zone, { withSeconds: true }),
      took: <span className="whitespace-nowrap">{formatNumber(milliseconds)} ms</span>,
    },
  }));
  return (
    <DataTable
      noun="attempts"
      columns={COLUMNS}
      page={page}
      filters={[{ name: "result", label: "Result", options: RESULTS }]}
      empty={
        <EmptyState icon={Send} title="Nothing has been sent yet">
          Each attempt will be listed here, tests included.
        </EmptyState>
      }
    />
  );
}
