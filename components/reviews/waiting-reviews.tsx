import { ClipboardCheck, Flag } from "lucide-react";
import { count } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { listFollowUps } from "@/lib/operations/reviews/list-follow-ups";
import { listReviews } from "@/lib/operations/reviews/list-reviews";
import { formatDay } from "@/lib/policy/time-words";
import { WaitingLine } from "../home/waiting";
import { TextLink } from "../names/names";

export async function WaitingReviews({ model: { context, zone, may } }: { model: Model }) {
  if (!may("reviews.read")) return null;
  const { items: open } = await listReviews(context, { status: "open", all: true });
  const { items: followUps } = await listFollowUps(context, { all: true });
  return (
    <>
      {open
        .filter(({ isOverdue, progress }) => isOverdue || progress.undecided === 0)
        .map(({ id, name, due, isOverdue, progress: { undecided } }) => (
          <WaitingLine key={id} icon={ClipboardCheck} tone={isOverdue ? "deny" : "neutral"}>
            The access review <TextLink href={links.review(id)}>{name}</TextLink>{" "}
            {isOverdue && `is overdue since ${formatDay(due, zone)}, and `}
            {undecided === 0 ? "is ready to be completed" : `has ${count(undecided, "undecided item")}`}.
          </WaitingLine>
        ))}
      {followUps.length > 0 && (
        <WaitingLine icon={Flag} tone="object">
          Access reviews have left <TextLink href="/reviews">{count(followUps.length, "follow-up")}</TextLink>.
        </WaitingLine>
      )}
    </>
  );
}
