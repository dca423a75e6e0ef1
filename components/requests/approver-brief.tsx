import type { Peers } from "@/lib/analysis/requests/peers";
import { count, formatNumber, joinFew } from "@/lib/base/text/phrases";
import type { OpenedRequest } from "@/lib/operations/portal/open-request";
import { durationInWords } from "@/lib/policy/durations";
import { formatDay } from "@/lib/policy/time-words";
import { Card, Facts, Muted } from "../ui/card";
import { Notice } from "../ui/notice";
import { DecisionForm } from "./decision-form";
import { GainList } from "./gain-list";
import { StatusBadge } from "./status";

function peersInWords({ share, total, holders }: Peers): string {
  const who = share ? `with the same ${share}` : "in the organisation";
  if (total === 0) return `There is nobody else ${who}.`;
  const some = holders === 0 ? "None" : formatNumber(holders);
  return `${some} of the ${count(total, "other person", "other people")} ${who} ${holders > 1 ? "hold" : "holds"} this role now.`;
}

/** For the person whose turn it is. */
export function ApproverBrief({
  request,
  brief,
  zone,
}: Pick<OpenedRequest, "request"> & { brief: NonNullable<OpenedRequest["brief"]>; zone: string }) {
  const { gains, lendable, obstacle, peers, earlier, stage, isLastStage } = brief;
  const earlierList = earlier.map(({ id, role, status, duration, createdAt }) => (
    <p key={id}>
      {role}, for {durationInWords(duration)} <StatusBadge status={status} />{" "}
      <Muted>{formatDay(createdAt, zone)}</Muted>
    </p>
  ));
  return (
    <>
      <Card title={`What ${request.userName} would get`}>
        <div className="space-y-4">
          {obstacle ? (
            <Notice kind="error" title="It cannot be approved">
              {obstacle}
            </Notice>
          ) : (
            <GainList gains={gains} zone={zone} none="Nothing that they do not have already." />
          )}
          {lendable.length > 0 && (
            <Notice kind="warning">They could also lend {joinFew(lendable)} to others meanwhile.</Notice>
          )}
          <Facts
            rows={[
              ["Peers", peersInWords(peers)],
              ["Earlier requests", earlier.length === 0 ? "None." : <div className="space-y-1">{earlierList}</div>],
            ]}
          />
        </div>
      </Card>
      <Card
        title="Your decision"
        hint={isLastStage ? "Yours is the last approval, so it grants the role." : "Another approval follows yours."}
      >
        <DecisionForm key={stage} id={request.id} stage={stage} duration={request.duration} mayApprove={!obstacle} />
      </Card>
    </>
  );
}
