import { notFound } from "next/navigation";
import { OutcomeBadge } from "@/components/reviews/badges";
import { modelPage } from "@/components/shell/model-page";
import { ButtonLink } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { PrintButton } from "@/components/ui/print-button";
import { formatNumber } from "@/lib/base/text/phrases";
import { links, withQuery } from "@/lib/console/links";
import { unlessMissing } from "@/lib/console/model";
import { pageNumberIn } from "@/lib/console/paging";
import { basisInWords, decisionInWords, subjectOfItem } from "@/lib/console/reviews";
import { tablePageOf } from "@/lib/console/stored-page";
import { getHeadHash } from "@/lib/operations/history/get-head-hash";
import { getReview } from "@/lib/operations/reviews/get-review";
import { listReviewItems } from "@/lib/operations/reviews/list-review-items";
import { summaryOf } from "@/lib/operations/reviews/summary";
import type { ItemView } from "@/lib/operations/schemas/reviews";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Access review report" };

const ITEMS_A_PART = 1000;
const CELL = "px-3 py-1.5 text-left align-top";
const WIDTHS = ["w-[6%]", "w-[15%]", "", "w-[27%]", "w-[19%]"];
const HEADINGS = ["Item", "Role", "Who, and how", "Decision", "Outcome"];

function ItemLine({ item, zone }: { item: ItemView; zone: string }) {
  const { id, role, user, reviewer, decided, outcome, outcomeNote, revokedIn } = item;
  const cells = [
    id.split("-").at(-1),
    role,
    <>
      <p className="font-medium">
        {subjectOfItem(item)} {user !== null && user !== item.userName && `(${user})`}
      </p>
      <p className="text-muted">{basisInWords(item, zone, Infinity)}</p>
    </>,
    <>
      <p>{decided ? decisionInWords(item) : `Not decided by ${reviewer ?? "the administrators"}`}</p>
      {decided && (
        <p className="text-muted">
          {formatTime(decided.at, zone)}, log entry {decided.sequence}
        </p>
      )}
      {decided?.note && <p>“{decided.note}”</p>}
    </>,
    <>
      <OutcomeBadge outcome={outcome} />
      <p className="text-muted">
        {[
          outcome && revokedIn && !outcomeNote?.includes(" revision ") && `Removed in revision ${revokedIn}.`,
          outcomeNote,
        ]
          .filter(Boolean)
          .join(" ")}
      </p>
    </>,
  ];
  return (
    <tr className="break-inside-avoid border-t">
      {cells.map((cell, index) => (
        <td key={index} data-label={HEADINGS[index]} className={CELL}>
          {cell}
        </td>
      ))}
    </tr>
  );
}

export default modelPage<"id">(
  async ({ context, zone, now }, query, { id }) => {
    const review = (await unlessMissing(getReview(context, { id }))) ?? notFound();
    const numbered = { ...pageNumberIn(query), size: ITEMS_A_PART };
    const { items, page, total } = tablePageOf(await listReviewItems(context, { id, numbered }));
    const { headHash } = await getHeadHash(context, {});
    const parts = Math.ceil(total / ITEMS_A_PART);
    const partAt = (number: number) => withQuery(`${links.review(id)}/report`, { page: String(number) });
    return (
      <Page
        title="Access review report"
        parent={{ label: review.name, href: links.review(id) }}
        actions={
          <>
            {page > 1 && <ButtonLink href={partAt(page - 1)}>Earlier part</ButtonLink>}
            {page < parts && <ButtonLink href={partAt(page + 1)}>Next part</ButtonLink>}
            <PrintButton />
          </>
        }
      >
        <Card>
          <Facts
            rows={[...summaryOf(review, zone), ["Printed", `${formatTime(now, zone)}, with the head hash ${headHash}`]]}
          />
        </Card>
        <Card
          flush
          title="The whole population"
          hint={parts > 1 && `Part ${formatNumber(page)} of ${formatNumber(parts)}.`}
        >
          <table className="stacks w-full text-xs">
            <thead className="max-sm:hidden!">
              <tr>
                {HEADINGS.map((label, index) => (
                  <th key={label} className={`${CELL} caption ${WIDTHS[index]}`}>
                    {label}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {items.map((item) => (
                <ItemLine key={item.id} item={item} zone={zone} />
              ))}
            </tbody>
          </table>
        </Card>
        <p className="hidden break-inside-avoid pt-10 print:block">
          Signed: ______________________________ Date: ______________
        </p>
      </Page>
    );
  },
  { permission: "reviews.read", isAlwaysLive: true },
);
