import { ScrollText } from "lucide-react";
import { isRefusal } from "@/lib/base/refusal";
import { count, formatNumber } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { SUMMARISED_DAYS, summarizeRecentDecisions } from "@/lib/operations/decisions/summarize-decisions";
import { Outcome } from "../decisions/outcome";
import { TextLink } from "../names/names";
import { Mark } from "../ui/badge";
import { Card } from "../ui/card";
import { EmptyState, Notice } from "../ui/notice";

type Summary = Awaited<ReturnType<typeof summarizeRecentDecisions>>;

const TITLE = `Decisions in the last ${SUMMARISED_DAYS} days`;
const LOG = <TextLink href="/decisions">Decision log</TextLink>;

const dayInWords = (day: string) =>
  new Date(day).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

function Days({ days }: Pick<Summary, "days">) {
  const most = Math.max(...days.map(({ allowed, denied }) => allowed + denied));
  const total = (outcome: "allowed" | "denied") => formatNumber(days.reduce((sum, day) => sum + day[outcome], 0));
  const bar = (amount: number) => ({ height: `${(amount / most) * 100}%`, minHeight: amount > 0 ? 2 : 0 });
  return (
    <div className="space-y-2">
      <p className="flex flex-wrap items-center gap-x-1.5">
        <Mark holds /> <b className="font-semibold tabular-nums">{total("allowed")}</b> allowed
        <Mark holds={false} className="ml-3" /> <b className="font-semibold tabular-nums">{total("denied")}</b> denied
        <span className="ml-auto text-xs text-muted">Busiest day: {formatNumber(most)}</span>
      </p>
      <div className="flex h-36 gap-1 border-b">
        {days.map(({ day, allowed, denied }) => {
          const label = `${dayInWords(day)}: ${formatNumber(allowed)} allowed, ${formatNumber(denied)} denied`;
          return (
            <div
              key={day}
              role="img"
              aria-label={label}
              title={label}
              className="flex flex-1 flex-col justify-end gap-px hover:bg-sunken"
            >
              <div className="rounded-t-sm bg-deny" style={bar(denied)} />
              <div className="bg-allow/55" style={bar(allowed)} />
            </div>
          );
        })}
      </div>
      <p className="flex justify-between text-xs text-muted">
        <span>{dayInWords(days[0]!.day)}</span>
        <span>Today</span>
      </p>
    </div>
  );
}

function Denials({ denials, model: { policy } }: Pick<Summary, "denials"> & { model: Model }) {
  return (
    <Card flush title="Most frequent denials" hint="Open one to see why its latest request was denied.">
      {denials.length === 0 && <EmptyState icon={ScrollText} title="Nothing was denied" />}
      <ul className="divide-y">
        {denials.map(({ user, operation, type, reason, times, latestId }) => (
          <li key={latestId} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
            <span className="min-w-0 flex-1 basis-48">
              <TextLink href={links.simulator({ decision: latestId, view: `decision:${latestId}` })}>
                {policy.user.get(user)?.name ?? user}: {operation} {type}
              </TextLink>
            </span>
            <Outcome reason={reason} />
            <span className="ml-auto w-20 text-right text-muted tabular-nums">{count(times, "time")}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export async function RecentDecisions({ model }: { model: Model }) {
  const summary = await summarizeRecentDecisions(model.context, {}).catch((error: unknown) => {
    if (isRefusal(error)) return error.message;
    throw error;
  });
  if (typeof summary === "string")
    return (
      <Notice kind="error" title="The decisions could not be counted">
        {summary}
      </Notice>
    );
  const { days, denials, isPartial } = summary;
  if (days.every(({ allowed, denied }) => allowed + denied === 0))
    return (
      <Card flush title={TITLE} actions={LOG}>
        <EmptyState icon={ScrollText} title="None were logged">
          They appear here once <TextLink href="/integrate">an application asks</TextLink>, if the decision log is on.
        </EmptyState>
      </Card>
    );
  return (
    <div className="grid gap-4 lg:grid-cols-2">
      <Card
        title={TITLE}
        hint={isPartial ? "There are too many to count, so these are only the newest." : undefined}
        actions={LOG}
      >
        <Days days={days} />
      </Card>
      <Denials denials={denials} model={model} />
    </div>
  );
}
