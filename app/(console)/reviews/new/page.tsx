import { ReviewForm } from "@/components/reviews/review-form";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { DEFAULT_DAYS } from "@/lib/operations/reviews/create-review";
import { toWallInput } from "@/lib/policy/time-words";
import { DAY } from "@/lib/rules/instant";

export const metadata = { title: "New review" };

export default modelPage(
  ({ now, zone }) => {
    const dayAfter = (days: number) => toWallInput(now + days * DAY, zone).slice(0, "2026-03-02".length);
    return (
      <Page title="New review" parent={{ label: "Access reviews", href: "/reviews" }}>
        <ReviewForm today={dayAfter(0)} due={dayAfter(DEFAULT_DAYS)} />
      </Page>
    );
  },
  { permission: "reviews.write", isAlwaysLive: true },
);
