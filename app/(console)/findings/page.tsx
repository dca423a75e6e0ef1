import { CircleCheck } from "lucide-react";
import { AsOf } from "@/components/history/as-of";
import { TextLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { FINDING_KINDS, SEVERITIES, severityOf } from "@/lib/analysis/lint/finding";
import { groupBy } from "@/lib/base/collections";
import { capitalize, formatNumber } from "@/lib/base/text/phrases";
import { FINDING_LISTING, findingsOf, linkOfPlace } from "@/lib/console/findings";
import { mapPage, pageOf } from "@/lib/console/paging";

export const metadata = { title: "Findings" };

const SEVERITY_TONES = { high: "deny", medium: "object", low: "neutral" } as const;

const COLUMNS = [
  { id: "severity", label: "Severity" },
  { id: "kind", label: "Kind" },
  { id: "finding", label: "Finding, and why it matters", isLong: true },
  { id: "actions", label: "Fix", alignRight: true },
];

export default modelPage(async (model, query) => {
  const findings = await findingsOf(model);
  const page = mapPage(pageOf(findings, query, FINDING_LISTING), ({ kind, message, place }) => {
    const { href, label } = linkOfPlace(place);
    const cells = {
      severity: <Badge tone={SEVERITY_TONES[severityOf(kind)]}>{severityOf(kind)}</Badge>,
      kind: <span className="font-medium">{FINDING_KINDS[kind].title}</span>,
      finding: (
        <div className="py-1">
          <p>{message}</p>
          <p className="text-xs text-muted">{FINDING_KINDS[kind].why}</p>
        </div>
      ),
      actions: (
        <TextLink href={href} className="whitespace-nowrap">
          {label}
        </TextLink>
      ),
    };
    return { key: message, cells };
  });
  const kinds = [...groupBy(findings, ({ kind }) => kind)].map(
    ([kind, { length }]) => [kind, `${FINDING_KINDS[kind].title} (${formatNumber(length)})`] as const,
  );
  return (
    <Page
      title="Findings"
      description="What is wrong or needless in the policy, the gravest first. Only what is certain is reported."
      actions={<AsOf />}
    >
      <DataTable
        noun="findings"
        columns={COLUMNS}
        page={page}
        filters={[
          {
            name: "severity",
            label: "Severity",
            options: SEVERITIES.map((severity) => [severity, capitalize(severity)] as const),
          },
          { name: "kind", label: "Kind", options: kinds },
        ]}
        actions={<ExportMenu report="findings" />}
        empty={<EmptyState icon={CircleCheck} title="There are no findings" />}
      />
    </Page>
  );
});
