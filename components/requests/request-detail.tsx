import { Check, CircleDashed, Hourglass, X } from "lucide-react";
import { endAccessRequest } from "@/app/actions/requests";
import { capitalize } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { standingInWords, stepInWords } from "@/lib/console/requests";
import type { OpenedRequest } from "@/lib/operations/portal/open-request";
import type { RequestView } from "@/lib/operations/schemas/requests";
import { durationInWords } from "@/lib/policy/durations";
import { stageInWords } from "@/lib/policy/requestable";
import { formatTime } from "@/lib/policy/time-words";
import { ConfirmButton } from "../forms/confirm-button";
import { RoleLink, TextLink, UserLink } from "../names/names";
import { Card, Facts, Muted } from "../ui/card";
import { Page } from "../ui/page";
import { ApproverBrief } from "./approver-brief";
import { CompleteTask } from "./complete-task";
import { StatusBadge } from "./status";

const STAGE_LOOKS = {
  approved: { tone: "allow", icon: Check, words: "approved by" },
  denied: { tone: "deny", icon: X, words: "denied by" },
  waiting: { tone: "object", icon: Hourglass, words: "waiting" },
  later: { tone: "neutral", icon: CircleDashed, words: "later" },
};

function Stages({ stages }: Pick<RequestView, "stages">) {
  return (
    <ol className="space-y-1">
      {stages.map(({ stage, status, byName, fallsToAdministrators }, index) => {
        const { tone, icon: Icon, words } = STAGE_LOOKS[status];
        return (
          <li key={index} className="flex gap-1.5">
            <Icon size={14} data-tone={tone} className="mt-0.75 shrink-0 text-tone" aria-hidden />
            <span>
              {capitalize(stageInWords(stage))}: {words} {byName}
              {fallsToAdministrators && stage !== "administrator" && (
                <Muted>
                  {" "}
                  (
                  {byName
                    ? "an administrator, since nobody else could decide"
                    : "nobody can decide this, so an administrator does"}
                  )
                </Muted>
              )}
            </span>
          </li>
        );
      })}
    </ol>
  );
}

function History({ history, zone, hasLinks }: Pick<RequestView, "history"> & { zone: string; hasLinks: boolean }) {
  return (
    <Card flush title="History">
      <ol className="divide-y">
        {history.map((step, index) => (
          <li key={step.sequence} className="space-y-0.5 px-4 py-2.5 wrap-anywhere">
            <p className="flex flex-wrap justify-between gap-x-4">
              <span className="font-medium">{stepInWords(step)}</span>
              <Muted>
                {hasLinks ? (
                  <TextLink href={`/history/${step.sequence}`}>{formatTime(step.at, zone)}</TextLink>
                ) : (
                  formatTime(step.at, zone)
                )}
              </Muted>
            </p>
            {index > 0 && step.note && <p className="whitespace-pre-line">{step.note}</p>}
            {hasLinks && step.by !== undefined && <p className="text-xs text-muted">Through {step.actor}</p>}
          </li>
        ))}
      </ol>
    </Card>
  );
}

function EndButton({ request: { id, role, status, userName }, isOwn }: OpenedRequest) {
  const words =
    status === "pending"
      ? {
          title: "Cancel this request",
          verb: "Cancel the request",
          done: "Cancelled",
          description: "Nobody will be asked to decide it any more.",
        }
      : {
          title: "End this access",
          verb: "End it now",
          done: "Ended",
          description: `${isOwn ? "Your" : `${userName}'s`} grant of ${role} ends at once. Any other way of holding the role stays.`,
        };
  return <ConfirmButton {...words} action={endAccessRequest.bind(null, id)} />;
}

interface Props {
  opened: OpenedRequest;
  zone: string;
  now: number;
  /** In the console, names lead to their pages. */
  isInConsole?: boolean;
}

export function RequestDetail({ opened, zone, now, isInConsole = false }: Props) {
  const { request, description, isOwn, mayEnd, completes, brief } = opened;
  const { user, userName, role, task, duration, requestedDuration, from, grant, lapsesAt, stages } = request;
  const portalParent = isOwn
    ? { label: "My requests", href: "/portal/requests" }
    : { label: "Approvals", href: "/portal/approvals" };
  const asked = duration === requestedDuration ? "" : ` (${durationInWords(requestedDuration)} was asked for)`;
  return (
    <Page
      title={isOwn ? role : `${userName}: ${role}`}
      parent={isInConsole ? { label: "Access requests", href: "/requests" } : portalParent}
      badges={<StatusBadge status={request.status} />}
      description={standingInWords(request, zone, now)}
      actions={
        (mayEnd || completes > 0) &&
        !brief && (
          <>
            {task && completes > 0 && <CompleteTask task={task} open={completes} />}
            {mayEnd && <EndButton {...opened} />}
          </>
        )
      }
    >
      <div className="max-w-3xl space-y-4">
        <Card>
          <Facts
            rows={[
              !isOwn && [
                "Who",
                isInConsole && !request.isUserDeleted ? <UserLink key="user" id={user} name={userName} /> : userName,
              ],
              [
                "Role",
                <>
                  {isInConsole && !request.isRoleDeleted ? <RoleLink layer="static" name={role} /> : role}
                  {request.isRoleDeleted && " (deleted)"}
                  {description && <p className="text-muted">{description}</p>}
                </>,
              ],
              [
                "Reason",
                <p key="reason" className="whitespace-pre-line">
                  {request.reason}
                </p>,
              ],
              task !== undefined && [
                "Task",
                isInConsole ? (
                  <TextLink key="task" href={links.requestsOfTask(task)}>
                    {task}
                  </TextLink>
                ) : (
                  task
                ),
              ],
              ["For", `${durationInWords(duration)}${asked}`],
              grant
                ? ["Granted", `${formatTime(grant.from, zone)} to ${formatTime(grant.until, zone)}`]
                : from && ["Starting", formatTime(from, zone)],
              stages.length > 0 && ["Approvals", <Stages key="stages" stages={stages} />],
              lapsesAt && ["Lapses", `${formatTime(lapsesAt, zone)}, if it is not decided`],
            ]}
          />
        </Card>
        {brief && <ApproverBrief request={request} brief={brief} zone={zone} />}
        <History history={request.history} zone={zone} hasLinks={isInConsole} />
      </div>
    </Page>
  );
}
