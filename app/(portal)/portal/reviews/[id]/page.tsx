import { notFound } from "next/navigation";
import { portalPage } from "@/components/portal/portal-page";
import { ReviewBadge } from "@/components/reviews/badges";
import { ReviewSheet } from "@/components/reviews/review-sheet";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { givenIn, links, withQuery } from "@/lib/console/links";
import { unlessMissing } from "@/lib/console/model";
import { openOwnReview } from "@/lib/operations/portal/open-own-review";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Review" };

export default portalPage<"id">("reviews", async ({ context, zone }, query, { id }) => {
  const by = query.get("by") === "role" ? "role" : "person";
  const show = givenIn(query, "show");
  const after = /^\d{1,9}$/.test(query.get("after") ?? "") ? Number(query.get("after")) : undefined;
  const opening = openOwnReview(context, { id, groupBy: by, onlyUndecided: show === "undecided", after });
  const { name, due, isOverdue, onSilence, page, items, undecided, next, usesSince } =
    (await unlessMissing(opening)) ?? notFound();
  const here = (changes: Record<string, string | undefined>) =>
    withQuery(links.ownReview(id), { by, show, ...changes });
  return (
    <Page
      title={name}
      parent={{ label: "Reviews", href: "/portal/reviews" }}
      badges={isOverdue && <ReviewBadge isOverdue />}
      description={`Due on ${formatTime(due, zone)}. What you leave undecided ${onSilence === "revoke" ? "will be revoked" : "is recorded as not reviewed"}.`}
      actions={
        <>
          <ButtonLink href={here({ by: by === "role" ? "person" : "role" })}>
            Group by {by === "role" ? "person" : "role"}
          </ButtonLink>
          <ButtonLink href={here({ show: show ? undefined : "undecided" })}>
            {show ? "Show all" : "Only undecided"}
          </ButtonLink>
        </>
      }
    >
      <ReviewSheet
        key={query.toString()}
        review={id}
        by={by}
        page={page}
        items={items}
        undecided={undecided}
        isUseLogged={usesSince !== undefined}
      />
      <div className="flex gap-2 empty:hidden">
        {after !== undefined && <ButtonLink href={here({})}>Back to the start</ButtonLink>}
        {next !== undefined && (
          <ButtonLink look="primary" href={here({ after: String(next) })}>
            Next page
          </ButtonLink>
        )}
      </div>
    </Page>
  );
});
