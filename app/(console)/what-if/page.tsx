import { Trash2 } from "lucide-react";
import { UrlPicker } from "@/components/access/context-bar";
import { modelPage } from "@/components/shell/model-page";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { WhatIfImpact } from "@/components/what-if/what-if-impact";
import { WhatIfPerson } from "@/components/what-if/what-if-person";
import { attributesOf } from "@/lib/analysis/access/catalog";
import { own } from "@/lib/base/json";
import type { Model } from "@/lib/console/model";
import { parseSimulatorQuery, roleOfParam, roleParam } from "@/lib/console/simulator/query";
import { removableRoles } from "@/lib/console/simulator/simulate";
import { displayName, findRole } from "@/lib/policy/model";

export const metadata = { title: "What if" };

function Person({ model: { engine, now }, query }: { model: Model; query: URLSearchParams }) {
  const { user: id, suppose } = parseSimulatorQuery(query);
  const entry = engine.directory.findUser(id);
  const fields = attributesOf(engine, "user").map((attribute) => ({
    attribute,
    isRead: true,
    stored: own(entry?.user.attributes, attribute.name),
  }));
  const user = id ? { id, name: displayName(entry?.user ?? { id }), isDisabled: entry?.user.disabled } : undefined;
  return <WhatIfPerson {...{ user, fields, suppose }} removable={entry ? removableRoles(engine, entry, now) : []} />;
}

function DeletedRole({ model, query }: { model: Model; query: URLSearchParams }) {
  const { layer, name } = roleOfParam(query.get("deleted") ?? "");
  const role = findRole(model.policy, layer, name);
  return (
    <>
      <Card>
        <div className="max-w-64">
          <UrlPicker name="deleted" label="Role" noun="roles" source={{ kind: "anyRole" }} shown={role?.name} />
        </div>
      </Card>
      {role ? (
        <WhatIfImpact params={{ deleted: roleParam(role) }} />
      ) : (
        <Card>
          <EmptyState icon={Trash2} title="Choose a role">
            You will see who would lose what if it were deleted.
          </EmptyState>
        </Card>
      )}
    </>
  );
}

export default modelPage(async (model, query) => (
  <Page title="What if" description="See who would gain and lose what. Nothing here changes the policy.">
    {await tabbed("/what-if", query, {
      person: { label: "A user changes", render: () => <Person model={model} query={query} /> },
      role: { label: "A role is deleted", render: () => <DeletedRole model={model} query={query} /> },
    })}
  </Page>
));
