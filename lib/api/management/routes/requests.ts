import { ASSIGNMENT, assignAsOwner } from "../../../operations/portal/assign-as-owner";
import { revokeAsOwner } from "../../../operations/portal/revoke-as-owner";
import { approveRequest } from "../../../operations/requests/approve-request";
import { completeTask, COMPLETION } from "../../../operations/requests/complete-task";
import { createRequest, NEW_REQUEST } from "../../../operations/requests/create-request";
import { DECISION } from "../../../operations/requests/deciding";
import { denyRequest } from "../../../operations/requests/deny-request";
import { ENDING, endRequest } from "../../../operations/requests/end-request";
import { getRequest } from "../../../operations/requests/get-request";
import { listRequests } from "../../../operations/requests/list-requests";
import { listTasks } from "../../../operations/requests/list-tasks";
import { PAGED, route } from "../route";

const group = "Access requests";

export const REQUEST_ROUTES = [
  route({
    method: "GET",
    path: "/access-requests",
    group,
    summary: "The requests, newest first, with their stages and history.",
    operation: listRequests,
    query: ["status", "user", "role", "task", "search", ...PAGED],
  }),
  route({
    method: "POST",
    path: "/access-requests",
    group,
    summary: "Asks for a role, for a user. One with no stages is granted at once.",
    status: 201,
    operation: createRequest,
    body: NEW_REQUEST,
  }),
  route({ method: "GET", path: "/access-requests/{id}", group, summary: "One request.", operation: getRequest }),
  route({
    method: "POST",
    path: "/access-requests/{id}/approval",
    group,
    summary: "Approves its current stage. The last approval grants the role.",
    operation: approveRequest,
    body: DECISION,
  }),
  route({
    method: "POST",
    path: "/access-requests/{id}/denial",
    group,
    summary: "Denies it.",
    operation: denyRequest,
    body: DECISION,
  }),
  route({
    method: "POST",
    path: "/access-requests/{id}/end",
    group,
    summary: "Cancels it, or ends its grant. That is for the requester or an owner.",
    operation: endRequest,
    body: ENDING,
  }),
  route({
    method: "GET",
    path: "/tasks",
    group,
    summary: "The open tasks, with their grants and pending requests.",
    operation: listTasks,
    query: PAGED,
  }),
  route({
    method: "POST",
    path: "/tasks/{task}/completion",
    group,
    summary: "Ends the task's grants and cancels its pending requests. It can be repeated.",
    operation: completeTask,
    body: COMPLETION,
  }),
  route({
    method: "PUT",
    path: "/owned-roles/{role}/members/{user}",
    group,
    summary: "Adds a period to a membership, for an owner of the role.",
    operation: assignAsOwner,
    body: ASSIGNMENT,
  }),
  route({
    method: "DELETE",
    path: "/owned-roles/{role}/members/{user}",
    group,
    summary: "Revokes a membership, for an owner of the role.",
    operation: revokeAsOwner,
    query: ["by"],
  }),
];
