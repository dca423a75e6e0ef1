import { Ban, Zap } from "lucide-react";
import { capitalize, joinFew } from "@/lib/base/text/phrases";
import { links, withQuery } from "@/lib/console/links";
import type { Offer } from "@/lib/operations/portal/list-offers";
import { durationInWords } from "@/lib/policy/durations";
import { GainList } from "../requests/gain-list";
import { StatusBadge } from "../requests/status";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Card, Facts } from "../ui/card";
import { Notice } from "../ui/notice";
import { RequestForm } from "./request-form";
import { LinkRow, Rows } from "./rows";

const approversInWords = ({ approvers }: Offer) =>
  approvers.length === 0
    ? "Nobody. It starts at once, and its owners are told."
    : `${capitalize(approvers.join(", then "))}.`;

function OfferBadge({ pending, conflict, approvers }: Offer) {
  if (pending) return <StatusBadge status="pending" />;
  if (conflict)
    return (
      <Badge tone="deny" icon={Ban}>
        conflicts with your roles
      </Badge>
    );
  return (
    approvers.length === 0 && (
      <Badge tone="object" icon={Zap}>
        no approval
      </Badge>
    )
  );
}

export function OfferRows({ offers, task }: { offers: Offer[]; task?: string }) {
  return (
    <Rows>
      {offers.map((offer) => {
        const { role, description, gains, conflict, approvers, maxDuration } = offer;
        const given = gains
          .filter(({ effect }) => effect !== "lost")
          .map(({ operation, type }) => `${operation} ${type}`);
        return (
          <LinkRow
            key={role}
            href={withQuery("/request", { role, task })}
            title={role}
            badges={<OfferBadge {...offer} />}
          >
            {description && <p className="text-ink">{description}</p>}
            {!conflict && (
              <p>{given.length > 0 ? `Gives you: ${joinFew(given, 5)}.` : "Gives you nothing that you lack."}</p>
            )}
            <p>
              For up to {durationInWords(maxDuration)}.
              {approvers.length > 0 && ` Approved by ${approvers.join(", then ")}.`}
            </p>
          </LinkRow>
        );
      })}
    </Rows>
  );
}

/** One role: what it gives, who approves, and the form. */
export function OfferDetail({ offer, zone, task }: { offer: Offer; zone: string; task?: string }) {
  const { role, description, gains, conflict, pending, approvers, maxDuration } = offer;
  return (
    <>
      <Card title={role} hint={description}>
        <div className="space-y-4">
          {conflict ? (
            <Notice kind="warning" title="It conflicts with a role that you have">
              <p>{conflict}</p>
              <p>A request is refused for any time in which you would have both.</p>
            </Notice>
          ) : (
            <GainList gains={gains} zone={zone} none="It would give you nothing that you lack." />
          )}
          <Facts
            rows={[
              ["Who approves", approversInWords(offer)],
              ["How long", `Up to ${durationInWords(maxDuration)}.`],
            ]}
          />
        </div>
      </Card>
      {pending ? (
        <Notice title="You have asked for this already">
          <ButtonLink href={links.ownRequest(pending)}>See your request</ButtonLink>
        </Notice>
      ) : (
        <Card>
          <RequestForm
            key={role}
            role={role}
            maxDuration={maxDuration}
            isSelfActivation={approvers.length === 0}
            task={task}
          />
        </Card>
      )}
    </>
  );
}
