import { formatInstant } from "../../rules/instant";
import { Refusal } from "../../store/refusal";
import type { SessionRecord } from "../../store/sessions";
import type { Store } from "../../store/store";
import { readFlags, readJsonBody, type Route } from "./route";

function describe({ sessions }: Store, session: SessionRecord) {
  const { id, user, roles, createdAt } = session;
  const endsAt = sessions.endsAt(session);
  return {
    id,
    user,
    roles,
    live: endsAt > Date.now(),
    createdAt: formatInstant(+createdAt),
    endsAt: formatInstant(endsAt),
  };
}

export const sessionRoutes: Route[] = [
  {
    method: "POST",
    path: "/sessions",
    async handle({ store, request, query }) {
      readFlags(query, []);
      const { user, roles } = await readJsonBody(request, (body) => {
        const fields = body.fields(["user", "roles"]);
        return { user: fields.require("user")?.name(), roles: fields.require("roles")?.names() };
      });
      await store.live.catchUp(store.db);
      const session = await store.sessions.open(user!, roles!);
      return { status: 201, body: describe(store, session), headers: { Location: `/api/v1/sessions/${session.id}` } };
    },
  },
  {
    method: "GET",
    path: "/sessions/{id}",
    async handle({ store, params: [id] }) {
      const session = await store.sessions.find(id);
      if (!session) throw new Refusal("not_found", "There is no such session.");
      return { body: describe(store, session) };
    },
  },
  {
    method: "PUT",
    path: "/sessions/{id}",
    async handle({ store, request, query, params: [id] }) {
      readFlags(query, []);
      const roles = await readJsonBody(request, (body) => body.fields(["roles"]).require("roles")?.names());
      await store.live.catchUp(store.db);
      return { body: describe(store, await store.sessions.changeRoles(id!, roles!)) };
    },
  },
  {
    method: "DELETE",
    path: "/sessions/{id}",
    async handle({ store, query, params: [id] }) {
      readFlags(query, []);
      await store.sessions.end(id!);
      return { body: { id, live: false } };
    },
  },
];
