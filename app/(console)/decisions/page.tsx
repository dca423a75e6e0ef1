import { FlaskConical, ScrollText } from "lucide-react";
import { LogFailure } from "@/components/decisions/log-failure";
import { LogSettings } from "@/components/decisions/log-settings";
import { Outcome, REASON_OPTIONS } from "@/components/decisions/outcome";
import { RoleLinks, UserLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { ButtonLink } from "@/components/ui/button";
import { Code, Muted } from "@/components/ui/card";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { count } from "@/lib/base/text/phrases";
import { decisionFilterIn } from "@/lib/console/decisions";
import { links } from "@/lib/console/links";
import { mapPage } from "@/lib/console/paging";
import { storedPage } from "@/lib/console/stored-page";
import { browseDecisions } from "@/lib/operations/decisions/browse-decisions";
import { getDecision } from "@/lib/operations/decisions/get-decision";
import { getDecisionLog } from "@/lib/operations/decisions/get-decision-log";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Decision log" };

const COLUMNS = [
  { id: "when", label: "When" },
  { id: "user", label: "User" },
  { id: "request", label: "Request" },
  { id: "outcome", label: "Decision" },
  { id: "roles", label: "Active roles" },
  { id: "revision", label: "Revision", alignRight: true },
  { id: "actions", label: "Actions", alignRight: true },
];

const FILTERS = [
  { name: "user", label: "User", source: { kind: "user" } },
  { name: "outcome", label: "Decision", options: [["allowed", "Allowed"], ["denied", "Denied"], ...REASON_OPTIONS] },
  { name: "from", label: "From" },
  { name: "until", label: "To" },
] as const;

export default modelPage(
  async ({ context, policy, zone }, query) => {
    const filter = decisionFilterIn(query, zone);
    const records = await storedPage(query, (paging) => browseDecisions(context, { ...filter, ...paging }));
    const { dropped, isForcedOff, failure, ...settings } = await getDecisionLog(context, {});
    const openId = records.items.find(({ id }) => id === query.get("open"))?.id;
    const opened = openId === undefined ? undefined : await getDecision(context, { id: openId });
    const page = mapPage(
      records,
      ({ id, at, user, isEarlierUser, operation, type, objectId, reason, activeRoles, revision }) => ({
        key: id,
        label: `decision ${id}`,
        detail: opened && openId === id ? <Code>{opened.text}</Code> : undefined,
        cells: {
          when: formatTime(at, zone, { withSeconds: true }),
          user:
            isEarlierUser || !policy.user.has(user) ? (
              <>
                {user} {isEarlierUser && <span className="block text-xs text-muted">deleted or renamed since</span>}
              </>
            ) : (
              <UserLink id={user} name={policy.user.get(user)?.name} />
            ),
          request: (
            <>
              {operation} <Muted>{type}</Muted> {objectId}
            </>
          ),
          outcome: <Outcome reason={reason ?? null} />,
          roles: <RoleLinks layer="static" names={activeRoles} most={3} />,
          revision,
          actions: (
            <ButtonLink
              look="quiet"
              icon={FlaskConical}
              label="Open it in the simulator, as it was then"
              href={links.simulator({ decision: id, view: `decision:${id}` })}
            />
          ),
        },
      }),
    );
    return (
      <Page
        title="Decision log"
        description={`What the API was asked, and what it answered. Entries are kept for ${count(settings.retentionDays, "day")}.`}
        actions={<LogSettings settings={settings} />}
      >
        {(isForcedOff || !settings.enabled) && (
          <Notice kind="warning">
            Decisions are not being recorded
            {isForcedOff && " by this server, because FA_RBAC_DECISION_LOG is off"}.
          </Notice>
        )}
        <LogFailure failure={failure} zone={zone} />
        {dropped > 0 && (
          <Notice kind="warning">
            {count(dropped, "decision was", "decisions were")} not recorded, because the queue was full while the
            database was slow, out of reach or refusing writes.
          </Notice>
        )}
        <DataTable
          isExpandable
          noun="decisions"
          columns={COLUMNS}
          page={page}
          filters={[...FILTERS]}
          actions={<ExportMenu report="decisions" />}
          empty={
            <EmptyState icon={ScrollText} title="No decisions are logged">
              Requests to the API show here. Those in the simulator do not.
            </EmptyState>
          }
        />
      </Page>
    );
  },
  { permission: "decisions.read", isAlwaysLive: true },
);
