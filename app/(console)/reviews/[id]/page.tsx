import { Download, Printer } from "lucide-react";
import { notFound } from "next/navigation";
import { abandonReview, endSeries, sendReminders } from "@/app/actions/reviews";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { EditButton } from "@/components/forms/edit-button";
import { TextLink } from "@/components/names/names";
import { ProgressBar, ReviewBadge } from "@/components/reviews/badges";
import { FollowUps } from "@/components/reviews/follow-ups";
import { ItemTable } from "@/components/reviews/item-table";
import { ReviewerTable } from "@/components/reviews/reviewer-table";
import { modelPage } from "@/components/shell/model-page";
import { ButtonLink, buttonClass } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { capitalize, count, joinFew } from "@/lib/base/text/phrases";
import { links, withQuery } from "@/lib/console/links";
import { unlessMissing } from "@/lib/console/model";
import { getRuntime } from "@/lib/console/runtime";
import { listOwnReviews } from "@/lib/operations/portal/list-own-reviews";
import { getReview, type ReviewDetails } from "@/lib/operations/reviews/get-review";
import { outcomesInWords, summaryOf } from "@/lib/operations/reviews/summary";
import { formatDay, formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Access review" };

const NO_MAIL =
  "This server has no mail set up, so only webhooks will hear of it. Reviewers see their count in the portal.";

function OpenActions({ review: { id, name, progress } }: { review: ReviewDetails }) {
  return (
    <>
      {progress.undecided > 0 && (
        <ConfirmButton
          title="Remind the reviewers"
          description={getRuntime().sendsMail ? "Each one who has items left gets a mail." : NO_MAIL}
          verb="Remind"
          done="Reminded"
          action={sendReminders.bind(null, id)}
        />
      )}
      <EditButton
        look="primary"
        text="Complete"
        submission={{
          url: "/api/console/complete-review",
          params: { id },
          title: `Complete ${name}?`,
          verb: "Complete",
          done: "Completed",
        }}
      />
    </>
  );
}

function About({ review, zone }: { review: ReviewDetails; zone: string }) {
  const { id, name, status, nextAt } = review;
  return (
    <Card className="max-w-4xl">
      <Facts
        rows={[...summaryOf(review, zone), nextAt && ["Comes again", `${formatDay(nextAt, zone)} (${review.repeat})`]]}
      />
      <div className="mt-4 flex flex-wrap gap-2 empty:hidden">
        {nextAt && (
          <ConfirmButton
            title={`Stop repeating ${name}`}
            description="No further review follows this one."
            verb="Stop repeating"
            done="Stopped"
            action={endSeries.bind(null, id)}
          />
        )}
        {status === "open" && (
          <ConfirmButton
            title={`Cancel ${name}`}
            description="Nothing is revoked, and it does not come again. Its decisions stay on record."
            verb="Cancel the review"
            done="Cancelled"
            action={abandonReview.bind(null, id)}
          />
        )}
      </div>
    </Card>
  );
}

export default modelPage<"id">(
  async (model, query, { id }) => {
    const { context, zone, mayEdit } = model;
    const review = (await unlessMissing(getReview(context, { id }))) ?? notFound();
    const { name, status, progress, outcomes, uncoveredSeniors } = review;
    const own = (await listOwnReviews(context, {})).reviews.find((other) => other.id === id);
    const completing = mayEdit ? "" : " An administrator completes it.";
    return (
      <Page
        title={name}
        parent={{ label: "Access reviews", href: "/reviews" }}
        badges={<ReviewBadge {...review} />}
        description={
          outcomes
            ? `${capitalize(outcomesInWords(outcomes))}.`
            : status === "open" && `Due on ${formatTime(review.due, zone)}.${completing}`
        }
        actions={
          <>
            <ButtonLink icon={Printer} href={`${links.review(id)}/report`}>
              Report
            </ButtonLink>
            <a download href={withQuery("/api/console/evidence", { id })} className={buttonClass()}>
              <Download size={15} aria-hidden /> Evidence
            </a>
            {status === "open" && <OpenActions review={review} />}
          </>
        }
      >
        {status === "open" && <ProgressBar {...progress} />}
        {own && own.undecided > 0 && (
          <Notice>
            <TextLink href={links.ownReview(id)}>
              {count(own.undecided, "item is", "items are")} yours to decide.
            </TextLink>
          </Notice>
        )}
        {uncoveredSeniors.length > 0 && (
          <Notice kind="warning">
            People also hold these roles through {joinFew(uncoveredSeniors, 8)}, which this review does not cover.
          </Notice>
        )}
        <FollowUps model={model} review={id} />
        {await tabbed(links.review(id), query, {
          reviewers: {
            label: "Reviewers",
            count: review.byReviewer.length,
            render: () => <ReviewerTable review={review} query={query} />,
          },
          items: {
            label: "Items",
            count: progress.items,
            render: () => <ItemTable model={model} review={review} query={query} />,
          },
          about: { label: "About", render: () => <About review={review} zone={zone} /> },
        })}
      </Page>
    );
  },
  { permission: "reviews.read", isAlwaysLive: true },
);
