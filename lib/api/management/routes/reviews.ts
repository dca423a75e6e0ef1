import { z } from "zod";
import { XLSX_MEDIA_TYPE } from "../../../base/media-types";
import { cancelReview } from "../../../operations/reviews/cancel-review";
import { completeReview } from "../../../operations/reviews/complete-review";
import { createReview, NEW_REVIEW } from "../../../operations/reviews/create-review";
import { BULK_DECISION, decideItems, ITEM_DECISION } from "../../../operations/reviews/decide-items";
import { exportEvidence } from "../../../operations/reviews/export-evidence";
import { getReview } from "../../../operations/reviews/get-review";
import { listFollowUps } from "../../../operations/reviews/list-follow-ups";
import { listReviewItems } from "../../../operations/reviews/list-review-items";
import { listReviews } from "../../../operations/reviews/list-reviews";
import { previewReview } from "../../../operations/reviews/preview-review";
import { reassignItems, REASSIGNMENT } from "../../../operations/reviews/reassign-items";
import { remindReviewers } from "../../../operations/reviews/remind-reviewers";
import { stopRepeating } from "../../../operations/reviews/stop-repeating";
import { COVERAGE, decision } from "../../../operations/schemas/reviews";
import { ANSWERS_A_CHANGE } from "../change-reply";
import { PAGED, route } from "../route";

const group = "Access reviews";

export const REVIEW_ROUTES = [
  route({
    method: "GET",
    path: "/access-reviews",
    group,
    summary: "The reviews, newest first.",
    operation: listReviews,
    query: ["status", ...PAGED],
  }),
  route({
    method: "POST",
    path: "/access-reviews",
    group,
    summary: "Starts a review, and freezes its items at the latest revision.",
    status: 201,
    operation: createReview,
    body: NEW_REVIEW,
  }),
  route({
    method: "POST",
    path: "/access-review-previews",
    group,
    summary: "How many items each reviewer would get.",
    operation: previewReview,
    body: COVERAGE,
  }),
  route({
    method: "GET",
    path: "/access-reviews/{id}",
    group,
    summary: "One review, with each reviewer's progress.",
    operation: getReview,
  }),
  route({
    method: "DELETE",
    path: "/access-reviews/{id}",
    group,
    summary: "Cancels an open review. It stays on record.",
    operation: cancelReview,
  }),
  route({
    method: "GET",
    path: "/access-reviews/{id}/items",
    group,
    summary: "Its items, by role and then by user.",
    operation: listReviewItems,
    query: ["reviewer", "unassigned", "user", "role", "decision", "flagged", "search", ...PAGED],
  }),
  route({
    method: "PUT",
    path: "/access-reviews/{id}/items/{item}",
    group,
    summary: "Keeps or revokes one item, for its reviewer.",
    operation: decideItems,
    body: ITEM_DECISION,
    input: ({ params }) => ({ id: params.id, items: [params.item] }),
    reply: (result) => ({ body: { id: result.items[0], decision: result.decision } }),
    output: { schema: z.object({ id: z.string(), decision }) },
  }),
  route({
    method: "POST",
    path: "/access-reviews/{id}/decisions",
    group,
    summary: "The same for several items, which is recorded as a bulk decision.",
    operation: decideItems,
    body: BULK_DECISION,
  }),
  route({
    method: "POST",
    path: "/access-reviews/{id}/reassignment",
    group,
    summary: "Gives undecided items to another reviewer.",
    operation: reassignItems,
    body: REASSIGNMENT,
  }),
  route({
    method: "POST",
    path: "/access-reviews/{id}/reminders",
    group,
    summary: "Reminds those who have items left.",
    operation: remindReviewers,
  }),
  route({
    method: "DELETE",
    path: "/access-reviews/{id}/repeat",
    group,
    summary: "Stops it from coming again.",
    operation: stopRepeating,
  }),
  route({
    method: "POST",
    path: "/access-reviews/{id}/completion",
    group,
    summary: "Makes its revocations in one commit, and gives each item its outcome.",
    operation: completeReview,
    query: ["dryRun", "note"],
    ...ANSWERS_A_CHANGE,
  }),
  route({
    method: "GET",
    path: "/access-reviews/{id}/evidence",
    group,
    summary: "Its evidence, as a workbook.",
    operation: exportEvidence,
    reply: ({ fileName, pieces }) => ({
      headers: { "Content-Disposition": `attachment; filename="${fileName}"` },
      stream: { mediaType: XLSX_MEDIA_TYPE, pieces },
    }),
    output: { schema: z.string().meta({ format: "binary" }), mediaTypes: [XLSX_MEDIA_TYPE] },
  }),
  route({
    method: "GET",
    path: "/follow-ups",
    group,
    summary: "Revocations that still have to be made in a rule or in the directory.",
    operation: listFollowUps,
    query: ["review", ...PAGED],
  }),
];
