import { createDraft, NEW_DRAFT } from "../../../operations/drafts/create-draft";
import { discardDraft } from "../../../operations/drafts/discard-draft";
import { getDraft } from "../../../operations/drafts/get-draft";
import { listDrafts } from "../../../operations/drafts/list-drafts";
import { publishDraft } from "../../../operations/drafts/publish-draft";
import { summarizeReplay } from "../../../operations/drafts/summarize-replay";
import { ANSWERS_A_CHANGE } from "../change-reply";
import { COMMITTED, PAGED, route } from "../route";

const group = "Drafts";

export const DRAFT_ROUTES = [
  route({ method: "GET", path: "/drafts", group, summary: "The drafts.", operation: listDrafts, query: PAGED }),
  route({
    method: "POST",
    path: "/drafts",
    group,
    summary: "Starts a draft. Fill it by adding ?draft=ID to any write.",
    status: 201,
    operation: createDraft,
    body: NEW_DRAFT,
  }),
  route({
    method: "GET",
    path: "/drafts/{id}",
    group,
    summary: "Its changes, and those that clash with the live policy. Its ETag is for publishing what was reviewed.",
    operation: getDraft,
  }),
  route({
    method: "GET",
    path: "/drafts/{id}/replay",
    group,
    summary: "Decides the logged requests again on the draft.",
    operation: summarizeReplay,
  }),
  route({
    method: "POST",
    path: "/drafts/{id}/publication",
    group,
    summary: "Publishes it in one transaction. A dry run gives its impact.",
    operation: publishDraft,
    query: COMMITTED,
    ...ANSWERS_A_CHANGE,
  }),
  route({ method: "DELETE", path: "/drafts/{id}", group, summary: "Discards it.", operation: discardDraft }),
];
