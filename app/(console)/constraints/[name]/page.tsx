import { notFound } from "next/navigation";
import { ConflictList } from "@/components/constraints/conflict-list";
import { ConflictMatrix } from "@/components/constraints/conflict-matrix";
import { ConstraintEditor } from "@/components/constraints/constraint-editor";
import { FORMS } from "@/components/constraints/forms";
import { DeleteButton } from "@/components/forms/edit-button";
import { RoleLink, RoleLinks } from "@/components/names/names";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { Badge } from "@/components/ui/badge";
import { Card, Facts } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { storedOf } from "@/lib/analysis/access/catalog";
import { currentConflicts } from "@/lib/analysis/conflicts/conflicts";
import { conflictMatrix } from "@/lib/analysis/conflicts/matrix";
import { formOfConstraint } from "@/lib/policy/model";

export const generateMetadata = titleFrom("name");

export default modelPage<"name">((model, query, { name }) => {
  const { engine, policy, now } = model;
  const constraint = policy.constraint.get(name) ?? notFound();
  const { roles, max, under, scope, description } = constraint;
  const { title, tone, icon, sentence } = FORMS[formOfConstraint(constraint)];
  const actions = (
    <>
      <ConstraintEditor stored={storedOf(constraint)} />
      <DeleteButton kind="constraint" keys={[[name]]} what={`the constraint ${name}`} goTo="/constraints" />
    </>
  );
  return (
    <Page
      parent={{ label: "Separation of duties", href: "/constraints" }}
      title={name}
      badges={
        <Badge tone={tone} icon={icon}>
          {title}
        </Badge>
      }
      description={description}
      actions={actions}
    >
      <div className="grid items-start gap-4 xl:grid-cols-2">
        <Card title="Definition">
          <Facts
            rows={[
              ["Meaning", sentence],
              ["Static roles", <RoleLinks key="roles" layer="static" names={roles} />],
              ["At most", `${max}, inherited ones counted`],
              under !== undefined && ["Bars", <RoleLink key="under" layer="dynamic" name={under} />],
            ]}
          />
        </Card>
        <ConflictMatrix matrix={conflictMatrix(engine, (other) => other === name)} />
      </div>
      {scope === "assignment" && <h2 className="font-semibold">Current conflicts</h2>}
      {scope === "assignment" && (
        <ConflictList
          model={model}
          conflicts={currentConflicts(engine, now).filter((conflict) => conflict.constraint === name)}
          query={query}
        />
      )}
    </Page>
  );
});
