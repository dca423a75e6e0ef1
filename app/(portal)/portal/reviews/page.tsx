import { ClipboardCheck } from "lucide-react";
import { portalPage } from "@/components/portal/portal-page";
import { LinkRow, Rows } from "@/components/portal/rows";
import { ProgressBar, ReviewBadge } from "@/components/reviews/badges";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { links } from "@/lib/console/links";
import { listOwnReviews } from "@/lib/operations/portal/list-own-reviews";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Reviews" };

export default portalPage("reviews", async ({ context, zone }) => {
  const { reviews } = await listOwnReviews(context, {});
  return (
    <Page title="Reviews" description="Say who should keep their access.">
      <Card flush>
        {reviews.length === 0 && <EmptyState icon={ClipboardCheck} title="You have nothing to review" />}
        <Rows>
          {reviews.map((review) => (
            <LinkRow
              key={review.id}
              href={links.ownReview(review.id)}
              title={review.name}
              badges={review.isOverdue && <ReviewBadge isOverdue />}
            >
              <p>Due on {formatTime(review.due, zone)}.</p>
              <ProgressBar {...review} />
            </LinkRow>
          ))}
        </Rows>
      </Card>
    </Page>
  );
});
