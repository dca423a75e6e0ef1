import { ListChecks } from "lucide-react";
import { Outcome } from "@/components/decisions/outcome";
import { DeleteSelected } from "@/components/forms/edit-button";
import { TextLink } from "@/components/names/names";
import { TestEditor } from "@/components/policy/test-editor";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { TruthBadge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { rowKey, storedOf } from "@/lib/analysis/access/catalog";
import { outcomeInWords } from "@/lib/analysis/simulation/policy-tests";
import { formatNumber } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { TEST_LISTING, testResults } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";

export const metadata = { title: "Policy tests" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "state", label: "State", sortable: true },
  { id: "request", label: "Request" },
  { id: "expected", label: "Expects" },
  { id: "actual", label: "Gets", hidden: true },
  { id: "actions", label: "Actions", alignRight: true },
];

export default modelPage(({ now, engine, mayEdit }, query) => {
  const results = testResults({ engine, now });
  const found = pageOf(results, query, TEST_LISTING);
  const page = mapPage(found, ({ test, name, passed, expected, actual }) => ({
    key: rowKey("test", test),
    label: name,
    cells: {
      name: (
        <TextLink href={links.simulator({ example: name })} className="font-medium">
          {name}
        </TextLink>
      ),
      state: (
        <>
          <TruthBadge truth={passed}>{passed ? "passes" : "fails"}</TruthBadge>
          {!passed && <p className="text-xs text-muted">Gets {outcomeInWords(actual)}</p>}
        </>
      ),
      request: (
        <>
          {test.user} · {test.operation} <Muted>{test.object.type}</Muted> {test.object.id}
        </>
      ),
      expected: <Muted>{outcomeInWords(expected)}</Muted>,
      actual: <Outcome reason={actual.reason} />,
      actions: <TestEditor stored={storedOf(test)} />,
    },
  }));
  const passing = `${formatNumber(results.filter(({ passed }) => passed).length)} of ${formatNumber(results.length)} pass.`;
  return (
    <Page
      title="Policy tests"
      description={`Requests with the answers that they must get. They travel in the document, and run in every preview. ${results.length > 0 ? passing : ""}`}
    >
      <DataTable
        noun="tests"
        columns={COLUMNS}
        page={page}
        actions={<ExportMenu report="tests" />}
        filters={[
          {
            name: "state",
            label: "State",
            options: [
              ["passing", "Passing"],
              ["failing", "Failing"],
            ],
          },
        ]}
        bulkActions={mayEdit && <DeleteSelected kind="test" />}
        empty={
          <EmptyState
            icon={ListChecks}
            title="There are no tests yet"
            action={<ButtonLink href="/simulator">Open the simulator</ButtonLink>}
          >
            Any simulation can be saved as one.
          </EmptyState>
        }
      />
    </Page>
  );
});
