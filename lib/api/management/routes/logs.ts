import { configureDecisionLog, DECISION_LOG_SETTINGS } from "../../../operations/decisions/configure-decision-log";
import { getDecisionLog } from "../../../operations/decisions/get-decision-log";
import { listDecisions } from "../../../operations/decisions/list-decisions";
import { listEntryChanges } from "../../../operations/history/list-entry-changes";
import { listHistory } from "../../../operations/history/list-history";
import { undoRevision } from "../../../operations/history/undo-revision";
import { verifyHistory } from "../../../operations/history/verify-history";
import { ANSWERS_A_CHANGE } from "../change-reply";
import { COMMITTED, PAGED, route } from "../route";

const group = "History and the decision log";

export const LOG_ROUTES = [
  route({
    method: "GET",
    path: "/history",
    group,
    summary: "The hash-chained log, newest first.",
    operation: listHistory,
    query: PAGED,
  }),
  route({
    method: "GET",
    path: "/history/{sequence}/changes",
    group,
    summary: "What one entry changed, before and after.",
    operation: listEntryChanges,
    query: PAGED,
  }),
  route({
    method: "GET",
    path: "/verification",
    group,
    summary: "Checks the chain, and that the tables equal the replayed log.",
    operation: verifyHistory,
    query: ["head"],
  }),
  route({
    method: "POST",
    path: "/revisions/{revision}/undo",
    group,
    summary: "Undoes one revision, as a new change.",
    operation: undoRevision,
    query: COMMITTED,
    ...ANSWERS_A_CHANGE,
  }),
  route({
    method: "GET",
    path: "/decisions",
    group,
    summary: "Logged decisions, newest first. Each has its request as the JSON text that was decided.",
    operation: listDecisions,
    query: ["user", "type", ...PAGED],
  }),
  route({
    method: "GET",
    path: "/decision-log",
    group,
    summary: "The decision log's settings, and how many decisions it has dropped.",
    operation: getDecisionLog,
  }),
  route({
    method: "PUT",
    path: "/decision-log",
    group,
    summary: "Turns the decision log on or off, and sets how long it keeps entries.",
    operation: configureDecisionLog,
    body: DECISION_LOG_SETTINGS,
  }),
];
