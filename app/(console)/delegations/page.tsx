import { ArrowLeftRight } from "lucide-react";
import { DeleteButton, DeleteSelected } from "@/components/forms/edit-button";
import { RoleLink, UserLink } from "@/components/names/names";
import { DelegationEditor } from "@/components/roles/delegation-editor";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { Badge } from "@/components/ui/badge";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { listed, rowKey, storedOf } from "@/lib/analysis/access/catalog";
import { capitalize } from "@/lib/base/text/phrases";
import { delegationListing, stateOfDelegation } from "@/lib/console/listings";
import { mapPage, pageOf } from "@/lib/console/paging";
import { periodInWords } from "@/lib/policy/time-words";

export const metadata = { title: "Delegations" };

const STATES = { "in force": "allow", "not yet": "neutral", ended: "neutral", "lender lacks it": "deny" } as const;

const COLUMNS = [
  { id: "role", label: "Role", sortable: true },
  { id: "by", label: "Lent by", sortable: true },
  { id: "to", label: "To", sortable: true },
  { id: "when", label: "When" },
  { id: "state", label: "State", sortable: true },
  { id: "actions", label: "Actions", alignRight: true },
];

export default modelPage(({ engine, policy, now, zone, mayEdit }, query) => {
  const nameOf = (id: string) => policy.user.get(id)!.name ?? id;
  const delegations = pageOf(listed(engine, "delegation"), query, delegationListing({ engine, now }));
  const page = mapPage(delegations, (delegation) => {
    const { role, by, to, periods } = delegation;
    const state = stateOfDelegation({ engine, now }, delegation);
    const cells = {
      role: <RoleLink layer="static" name={role} />,
      by: <UserLink id={by} name={nameOf(by)} />,
      to: <UserLink id={to} name={nameOf(to)} />,
      when: periods.map((period, index) => <p key={index}>{capitalize(periodInWords(period, zone))}</p>),
      state: <Badge tone={STATES[state]}>{state}</Badge>,
      actions: (
        <span className="inline-flex">
          <DelegationEditor stored={storedOf(delegation)} />
          <DeleteButton isInRow kind="delegation" keys={[[role, by, to]]} verb="Withdraw" what={`${role} from ${to}`} />
        </span>
      ),
    };
    return { key: rowKey("delegation", delegation), label: `${role} lent to ${to}`, cells };
  });
  return (
    <Page
      title="Delegations"
      description="A holder lends a delegable static role, with all its juniors, for a time."
      actions={<DelegationEditor />}
    >
      <DataTable
        noun="delegations"
        columns={COLUMNS}
        page={page}
        actions={<ExportMenu report="delegations" />}
        filters={[
          { name: "state", label: "State", options: Object.keys(STATES).map((state) => [state, capitalize(state)]) },
        ]}
        bulkActions={mayEdit && <DeleteSelected kind="delegation" verb="Withdraw" />}
        empty={
          <EmptyState icon={ArrowLeftRight} title="Nothing is delegated">
            Holders can lend a static role that is marked as delegable.
          </EmptyState>
        }
      />
    </Page>
  );
});
