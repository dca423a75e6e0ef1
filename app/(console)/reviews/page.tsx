import { ClipboardCheck, Plus } from "lucide-react";
import { TextLink } from "@/components/names/names";
import { ProgressBar, ReviewBadge } from "@/components/reviews/badges";
import { FollowUps } from "@/components/reviews/follow-ups";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { capitalize } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { mapPage, pageOf } from "@/lib/console/paging";
import { listReviews } from "@/lib/operations/reviews/list-reviews";
import { outcomesInWords } from "@/lib/operations/reviews/summary";
import { formatDay } from "@/lib/policy/time-words";

export const metadata = { title: "Access reviews" };

const COLUMNS = [
  { id: "name", label: "Name" },
  { id: "status", label: "Status" },
  { id: "progress", label: "Progress" },
  { id: "started", label: "Started" },
  { id: "due", label: "Due" },
  { id: "next", label: "Comes again" },
];

export default modelPage(
  async (model, query) => {
    const { context, zone } = model;
    const { items } = await listReviews(context, { all: true });
    const page = mapPage(pageOf(items, query, { text: ({ name }) => name }), (review) => {
      const { id, name, progress, outcomes, nextAt, repeat } = review;
      const cells = {
        name: (
          <TextLink href={links.review(id)} className="font-medium">
            {name}
          </TextLink>
        ),
        status: <ReviewBadge {...review} />,
        progress: outcomes ? capitalize(outcomesInWords(outcomes)) : <ProgressBar {...progress} />,
        started: <span className="whitespace-nowrap">{formatDay(review.startedAt, zone)}</span>,
        due: <span className="whitespace-nowrap">{formatDay(review.due, zone)}</span>,
        next: nextAt && `${formatDay(nextAt, zone)} (${repeat})`,
      };
      return { key: id, cells };
    });
    return (
      <Page
        title="Access reviews"
        description="Owners or managers confirm who should keep each role, and you get evidence for the audit."
        actions={
          <ButtonLink look="primary" icon={Plus} href="/reviews/new">
            New review
          </ButtonLink>
        }
      >
        <DataTable
          noun="reviews"
          columns={COLUMNS}
          page={page}
          empty={
            <EmptyState icon={ClipboardCheck} title="There has been no review yet">
              A review freezes who holds which role, and asks for a decision on each.
            </EmptyState>
          }
        />
        <FollowUps model={model} />
      </Page>
    );
  },
  { permission: "reviews.read", isAlwaysLive: true },
);
