import { changeSessionRoles, SESSION_ROLES } from "../../../operations/sessions/change-session-roles";
import { endSession } from "../../../operations/sessions/end-session";
import { getSession } from "../../../operations/sessions/get-session";
import { listSessionPermissions } from "../../../operations/sessions/list-session-permissions";
import { listSessions } from "../../../operations/sessions/list-sessions";
import { NEW_SESSION, openSession } from "../../../operations/sessions/open-session";
import { PAGED, route } from "../route";

const group = "Sessions";

export const SESSION_ROUTES = [
  route({
    method: "POST",
    path: "/sessions",
    group,
    summary: "Opens a session. The user must hold each role, and together they must break no constraint.",
    status: 201,
    isUrgent: true,
    operation: openSession,
    body: NEW_SESSION,
    reply: (session) => ({ body: session, headers: { Location: `/api/v1/sessions/${session.id}` } }),
  }),
  route({
    method: "GET",
    path: "/sessions",
    group,
    summary: "The live sessions, in order of id.",
    operation: listSessions,
    query: ["user", ...PAGED],
  }),
  route({
    method: "GET",
    path: "/sessions/{id}",
    group,
    summary: "One session, with its roles.",
    isUrgent: true,
    operation: getSession,
  }),
  route({
    method: "PUT",
    path: "/sessions/{id}",
    group,
    summary: "Replaces its roles.",
    isUrgent: true,
    operation: changeSessionRoles,
    body: SESSION_ROLES,
  }),
  route({
    method: "PUT",
    path: "/sessions/{id}/roles/{role}",
    group,
    summary: "Activates one more role.",
    isUrgent: true,
    operation: changeSessionRoles,
    input: ({ params }) => ({ id: params.id, add: params.role }),
  }),
  route({
    method: "DELETE",
    path: "/sessions/{id}/roles/{role}",
    group,
    summary: "Drops one role.",
    isUrgent: true,
    operation: changeSessionRoles,
    input: ({ params }) => ({ id: params.id, drop: params.role }),
  }),
  route({
    method: "GET",
    path: "/sessions/{id}/permissions",
    group,
    summary: "What its active static roles grant. Dynamic and object roles may narrow each.",
    operation: listSessionPermissions,
    query: PAGED,
  }),
  route({
    method: "DELETE",
    path: "/sessions/{id}",
    group,
    summary: "Ends it.",
    isUrgent: true,
    operation: endSession,
  }),
];
