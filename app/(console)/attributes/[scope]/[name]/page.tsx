import { Tags } from "lucide-react";
import { notFound } from "next/navigation";
import { AttributeEditor } from "@/components/attributes/attribute-editor";
import { sourceInWords, TYPE_LABELS } from "@/components/attributes/labels";
import { DeleteButton } from "@/components/forms/edit-button";
import { RoleLink } from "@/components/names/names";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Card, Code, Facts } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { readersByAttribute, rowKey, storedOf } from "@/lib/analysis/access/catalog";
import { capitalize } from "@/lib/base/text/phrases";
import { mapPage, pageOf } from "@/lib/console/paging";
import { joinKey } from "@/lib/policy/model";
import { ruleInWords } from "@/lib/rules/words";

export const generateMetadata = titleFrom("name");

const COLUMNS = [
  { id: "role", label: "Read by" },
  { id: "words", label: "Its rule" },
  { id: "rule", label: "In CEL" },
];

export default modelPage<"scope" | "name">(({ engine, policy }, query, { scope, name }) => {
  const attribute = policy.attribute.get(joinKey(scope, name)) ?? notFound();
  const readers = pageOf(readersByAttribute(engine).get(`${scope}.${name}`) ?? [], query, {
    text: (role) => `${role.name} ${role.rule}`,
  });
  const page = mapPage(readers, (role) => ({
    key: rowKey("role", role),
    cells: {
      role: <RoleLink layer={role.layer} name={role.name} />,
      words: capitalize(ruleInWords(engine.graph.roles[role.layer].get(role.name)!.rule!.expression)),
      rule: <Code>{role.rule}</Code>,
    },
  }));
  const actions = (
    <>
      <AttributeEditor stored={storedOf(attribute)} />
      <DeleteButton kind="attribute" keys={[[scope, name]]} what={`${scope}.${name}`} goTo="/attributes" />
    </>
  );
  return (
    <Page
      parent={{ label: "Attributes", href: "/attributes" }}
      title={`${scope}.${name}`}
      description={attribute.description}
      actions={actions}
    >
      <Card>
        <Facts
          rows={[
            ["Type", TYPE_LABELS[attribute.type]],
            ["Allowed values", attribute.values?.join(", ") ?? "Any"],
            ["Comes from", sourceInWords(attribute)],
          ]}
        />
      </Card>
      <DataTable
        noun="rules"
        columns={COLUMNS}
        page={page}
        empty={<EmptyState icon={Tags} title="No rule reads it" />}
      />
    </Page>
  );
});
