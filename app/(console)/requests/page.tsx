import { Inbox } from "lucide-react";
import { RoleLink, TextLink, UserLink } from "@/components/names/names";
import { STATUS_LOOKS, StatusBadge } from "@/components/requests/status";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { capitalize } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { mapPage } from "@/lib/console/paging";
import { requestFilterIn, standingInWords } from "@/lib/console/requests";
import { storedPage } from "@/lib/console/stored-page";
import { listRequests } from "@/lib/operations/requests/list-requests";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Access requests" };

const COLUMNS = [
  { id: "asked", label: "Asked" },
  { id: "user", label: "User" },
  { id: "role", label: "Role" },
  { id: "status", label: "Status" },
  { id: "task", label: "Task" },
  { id: "reason", label: "Reason", isLong: true },
];

const STATUSES = Object.keys(STATUS_LOOKS).map((status) => [status, capitalize(status)] as const);

export default modelPage(
  async ({ context, zone, now }, query) => {
    const filter = requestFilterIn(query);
    const found = await storedPage(query, (paging) => listRequests(context, { ...filter, ...paging }));
    const page = mapPage(found, (request) => {
      const { id, user, userName, role, task } = request;
      const cells = {
        asked: (
          <TextLink href={links.request(id)} className="whitespace-nowrap">
            {formatTime(request.createdAt, zone)}
          </TextLink>
        ),
        user: request.isUserDeleted ? (
          userName
        ) : (
          <div className="lg:min-w-24">
            <UserLink id={user} name={userName} />
          </div>
        ),
        role: request.isRoleDeleted ? `${role} (deleted)` : <RoleLink layer="static" name={role} />,
        status: (
          <>
            <StatusBadge status={request.status} />
            <p className="text-xs text-muted">{standingInWords(request, zone, now)}</p>
          </>
        ),
        task: task && (
          <TextLink href={links.requestsOfTask(task)} className="inline-block lg:min-w-16">
            {task}
          </TextLink>
        ),
        reason: <p className="line-clamp-2 max-w-md wrap-anywhere">{request.reason}</p>,
      };
      return { key: id, cells };
    });
    return (
      <Page
        title="Access requests"
        description={
          filter.task
            ? `Those for the task ${filter.task}.`
            : "Who asked for which role, who approved, and when it ends."
        }
        actions={<ButtonLink href="/portal/approvals">Your approvals</ButtonLink>}
      >
        <DataTable
          noun="requests"
          columns={COLUMNS}
          page={page}
          filters={[
            { name: "status", label: "Status", options: STATUSES },
            { name: "user", label: "User", source: { kind: "user" } },
            { name: "role", label: "Role", source: { kind: "role", within: "static" } },
          ]}
          actions={<ExportMenu report="requests" />}
          empty={
            <EmptyState icon={Inbox} title="Nobody has asked for access yet">
              Make a static role requestable in its editor, and give people accounts that are linked to their users.
            </EmptyState>
          }
        />
      </Page>
    );
  },
  { permission: "requests.read", isAlwaysLive: true },
);
