import { Ban, CalendarClock, CircleCheck, ListChecks, type LucideIcon } from "lucide-react";
import { Suspense, type ReactNode } from "react";
import { currentConflicts } from "@/lib/analysis/conflicts/conflicts";
import { runPolicyTests } from "@/lib/analysis/simulation/policy-tests";
import { formatNumber } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { periodContains } from "@/lib/engine/periods";
import { formatTime } from "@/lib/policy/time-words";
import { DAY } from "@/lib/rules/instant";
import { WaitingDirectory } from "../directory/recent-problems";
import { ConstraintLink, RoleLink, TextLink, UserLink } from "../names/names";
import { WaitingRequests } from "../requests/waiting-requests";
import { WaitingReviews } from "../reviews/waiting-reviews";
import { Card } from "../ui/card";
import { EmptyState } from "../ui/notice";
import { WaitingDrafts, WaitingFindings, WaitingLine } from "./waiting";

const MOST_OF_A_KIND = 5;
const WARNING_DAYS = 14;

function expiringGrants({ policy, now }: Model) {
  const grants = [
    ...policy.membership.values(),
    ...[...policy.delegation.values()].map(({ role, to, periods }) => ({
      layer: "static" as const,
      role,
      user: to,
      periods,
    })),
  ];
  return grants
    .flatMap((grant) => grant.periods.flatMap(({ until }) => (until ? { ...grant, until: Date.parse(until) } : [])))
    .filter(
      ({ until, periods }) =>
        until > now && until < now + WARNING_DAYS * DAY && !periods.some((period) => periodContains(period, until)),
    )
    .sort((left, right) => left.until - right.until);
}

function lines<Item>(items: Item[], Icon: LucideIcon, tone: string, more: ReactNode, line: (item: Item) => ReactNode) {
  const shown = items.slice(0, MOST_OF_A_KIND).map(line);
  if (items.length > MOST_OF_A_KIND)
    shown.push(
      <>
        And {formatNumber(items.length - MOST_OF_A_KIND)} more {more}.
      </>,
    );
  return shown.map((content, index) => (
    <WaitingLine key={index} icon={Icon} tone={tone}>
      {content}
    </WaitingLine>
  ));
}

export function Attention({ model }: { model: Model }) {
  const { engine, policy, now, zone } = model;
  const user = (id: string) => <UserLink id={id} name={policy.user.get(id)!.name} />;
  const all = [
    lines(
      currentConflicts(engine, now),
      Ban,
      "deny",
      <TextLink href="/constraints?tab=conflicts">conflicts</TextLink>,
      ({ user: id, constraint }) => (
        <>
          {user(id)} breaks <ConstraintLink name={constraint} />, so the roles in it are suspended.{" "}
          <TextLink href="/constraints?tab=conflicts">Resolve it</TextLink>
        </>
      ),
    ),
    lines(
      runPolicyTests(engine, now).filter(({ passed }) => !passed),
      ListChecks,
      "deny",
      <TextLink href="/tests?state=failing">failing tests</TextLink>,
      ({ name }) => (
        <>
          The test <TextLink href={links.simulator({ example: name })}>{name}</TextLink> fails.
        </>
      ),
    ),
    lines(expiringGrants(model), CalendarClock, "object", `that end within ${WARNING_DAYS} days`, (grant) => (
      <>
        {user(grant.user)} has <RoleLink layer={grant.layer} name={grant.role} /> only until{" "}
        {formatTime(grant.until, zone)}.
      </>
    )),
  ];
  return (
    <Card flush title="Needs attention">
      <ul className="peer divide-y">
        <WaitingRequests model={model} />
        <WaitingReviews model={model} />
        {all}
        <WaitingDirectory model={model} />
        <WaitingDrafts model={model} />
        <Suspense>
          <WaitingFindings model={model} />
        </Suspense>
      </ul>
      <div className="peer-has-[li]:hidden">
        <EmptyState icon={CircleCheck} title="Nothing does">
          There are no conflicts, failing tests, drafts or findings, and no grant ends within {WARNING_DAYS} days.
        </EmptyState>
      </div>
    </Card>
  );
}
