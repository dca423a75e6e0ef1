import { givenIn } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { mapPage } from "@/lib/console/paging";
import { basisInWords, decisionInWords, subjectOfItem } from "@/lib/console/reviews";
import { storedPage } from "@/lib/console/stored-page";
import type { ReviewDetails } from "@/lib/operations/reviews/get-review";
import { listReviewItems } from "@/lib/operations/reviews/list-review-items";
import { TextLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { Muted } from "../ui/card";
import { FlagBadges, OutcomeBadge } from "./badges";
import { ReassignSelected } from "./reassign";

const DECISIONS = [
  ["undecided", "Undecided"],
  ["keep", "Keep"],
  ["revoke", "Revoke"],
] as const;

const COLUMNS = [
  { id: "who", label: "Who" },
  { id: "role", label: "Role" },
  { id: "how", label: "How", isLong: true },
  { id: "reviewer", label: "Reviewer" },
  { id: "decision", label: "Decision" },
];

export async function ItemTable({
  model: { context, zone },
  review,
  query,
}: {
  model: Model;
  review: ReviewDetails;
  query: URLSearchParams;
}) {
  const filter = {
    id: review.id,
    reviewer: givenIn(query, "reviewer"),
    unassigned: givenIn(query, "unassigned") !== undefined,
    decision: DECISIONS.find(([value]) => value === query.get("decision"))?.[0],
    flagged: query.get("flagged") ? true : undefined,
    search: givenIn(query, "q"),
  };
  const found = await storedPage(query, (paging) => listReviewItems(context, { ...filter, ...paging }));
  const names = new Map(review.byReviewer.map(({ reviewer, name }) => [reviewer, name]));
  const page = mapPage(found, (item) => {
    const { id, role, flags, reviewer, decided, outcome, outcomeNote, ifRevoked } = item;
    const cells = {
      who: <span className="inline-block font-medium lg:min-w-24">{subjectOfItem(item)}</span>,
      role: <span className="inline-block lg:min-w-24">{role}</span>,
      how: (
        <div className="max-w-md space-y-1">
          <p className="line-clamp-3">{basisInWords(item, zone)}</p>
          <p className="flex flex-wrap gap-1 empty:hidden">
            <FlagBadges flags={flags} />
          </p>
        </div>
      ),
      reviewer: names.get(reviewer),
      decision: decided ? (
        <div className="max-w-xs">
          <TextLink href={`/history/${decided.sequence}`}>{decisionInWords(item)}</TextLink>
          <p className="line-clamp-2 text-xs wrap-anywhere text-muted">{decided.note}</p>
          {item.decision === "revoke" && <p className="text-xs">{ifRevoked}</p>}
        </div>
      ) : (
        <Muted>Undecided</Muted>
      ),
      outcome: (
        <div className="max-w-xs">
          <OutcomeBadge outcome={outcome} />
          <p className="text-xs text-muted">{outcomeNote}</p>
        </div>
      ),
    };
    return { key: id, label: `${subjectOfItem(item)}, ${role}`, cells };
  });
  return (
    <DataTable
      noun="items"
      columns={review.status === "completed" ? [...COLUMNS, { id: "outcome", label: "Outcome" }] : COLUMNS}
      page={page}
      filters={[
        { name: "decision", label: "Decision", options: DECISIONS },
        { name: "flagged", label: "Flags", options: [["yes", "Flagged"]] },
        { name: "reviewer", label: "Reviewer", source: { kind: "user" } },
        { name: "unassigned", label: "Left to", options: [["yes", "The administrators"]] },
      ]}
      bulkActions={review.status === "open" ? <ReassignSelected review={review.id} /> : undefined}
      empty={<p className="p-4 text-muted">This review has no items.</p>}
    />
  );
}
