import { formatNumber } from "@/lib/base/text/phrases";
import { links, withQuery } from "@/lib/console/links";
import { mapPage, pageOf } from "@/lib/console/paging";
import type { ReviewDetails } from "@/lib/operations/reviews/get-review";
import { TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { ProgressBar } from "./badges";
import { Reassign } from "./reassign";

const COLUMNS = [
  { id: "reviewer", label: "Reviewer", sortable: true },
  { id: "progress", label: "Progress", sortable: true },
  { id: "keep", label: "Keep", alignRight: true },
  { id: "revoke", label: "Revoke", alignRight: true },
  { id: "actions", label: "Actions", alignRight: true },
];

export function ReviewerTable({ review, query }: { review: ReviewDetails; query: URLSearchParams }) {
  const furthestBehind = review.byReviewer.toSorted((one, other) => other.undecided - one.undecided);
  const found = pageOf(furthestBehind, query, {
    text: ({ reviewer, name }) => `${reviewer ?? ""} ${name}`,
    sorts: { reviewer: ({ name }) => name, progress: ({ undecided }) => undecided },
  });
  const page = mapPage(found, (share) => {
    const { reviewer, name, keep, revoke, undecided } = share;
    const theirs = reviewer === null ? { unassigned: "yes" } : { reviewer };
    const cells = {
      reviewer: (
        <TextLink href={withQuery(links.review(review.id), { tab: "items", ...theirs })} className="font-medium">
          {name}
        </TextLink>
      ),
      progress: <ProgressBar {...share} />,
      keep: formatNumber(keep),
      revoke: formatNumber(revoke),
      actions: review.status === "open" && undecided > 0 && (
        <Reassign
          review={review.id}
          which={{ from: reviewer }}
          what={`what ${reviewer === null ? "the administrators have" : `${name} has`} left`}
        />
      ),
    };
    return { key: reviewer ?? "", cells };
  });
  return (
    <DataTable
      noun="reviewers"
      columns={COLUMNS}
      page={page}
      empty={<p className="p-4 text-muted">This review has no items.</p>}
    />
  );
}
