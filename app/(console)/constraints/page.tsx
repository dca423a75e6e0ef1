import { Ban } from "lucide-react";
import { ConflictList } from "@/components/constraints/conflict-list";
import { ConflictMatrix } from "@/components/constraints/conflict-matrix";
import { ConstraintEditor } from "@/components/constraints/constraint-editor";
import { FORMS } from "@/components/constraints/forms";
import { DeleteSelected } from "@/components/forms/edit-button";
import { ConstraintLink, RoleLink, RoleLinks } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { listed, rowKey } from "@/lib/analysis/access/catalog";
import { currentConflicts } from "@/lib/analysis/conflicts/conflicts";
import { conflictMatrix } from "@/lib/analysis/conflicts/matrix";
import { CONSTRAINT_LISTING } from "@/lib/console/listings";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { formOfConstraint } from "@/lib/policy/model";

export const metadata = { title: "Separation of duties" };

const COLUMNS = [
  { id: "name", label: "Name", sortable: true },
  { id: "form", label: "Form", sortable: true },
  { id: "roles", label: "Static roles" },
  { id: "max", label: "At most", alignRight: true },
  { id: "description", label: "Description" },
];

function constraintTable({ engine, mayEdit }: Model, query: URLSearchParams) {
  const constraints = pageOf(listed(engine, "constraint"), query, CONSTRAINT_LISTING);
  const page = mapPage(constraints, (constraint) => {
    const { name, roles, max, under, description } = constraint;
    const { title, tone, icon } = FORMS[formOfConstraint(constraint)];
    const form =
      under === undefined ? (
        <Badge tone={tone} icon={icon}>
          {title}
        </Badge>
      ) : (
        <>
          Bars <RoleLink layer="dynamic" name={under} />
        </>
      );
    return {
      key: rowKey("constraint", constraint),
      label: name,
      cells: {
        name: <ConstraintLink name={name} />,
        form,
        roles: <RoleLinks layer="static" names={roles} most={5} />,
        max,
        description: <Muted>{description}</Muted>,
      },
    };
  });
  const empty = (
    <EmptyState icon={Ban} title="There are no constraints yet">
      A constraint keeps duties apart, such as raising an invoice and approving it.
    </EmptyState>
  );
  const filters = [
    { name: "form", label: "Form", options: Object.entries(FORMS).map(([form, { title }]) => [form, title] as const) },
  ];
  return (
    <DataTable
      noun="constraints"
      columns={COLUMNS}
      page={page}
      actions={<ExportMenu report="constraints" />}
      filters={filters}
      bulkActions={mayEdit && <DeleteSelected kind="constraint" />}
      empty={empty}
    />
  );
}

export default modelPage(async (model, query) => {
  const { engine, policy, now } = model;
  const conflicts = currentConflicts(engine, now);
  return (
    <Page
      title="Separation of duties (exclusive roles)"
      description="Constraints limit how many of some static roles one user may have."
      actions={<ConstraintEditor />}
    >
      {await tabbed("/constraints", query, {
        constraints: {
          label: "Constraints",
          count: policy.constraint.size,
          render: () => constraintTable(model, query),
        },
        conflicts: {
          label: "Current conflicts",
          count: conflicts.length,
          render: () => <ConflictList model={model} conflicts={conflicts} query={query} />,
        },
        matrix: policy.constraint.size > 0 && {
          label: "Matrix",
          render: () => <ConflictMatrix matrix={conflictMatrix(engine, () => true)} />,
        },
      })}
    </Page>
  );
});
