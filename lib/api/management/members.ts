import { readPeriod } from "../../policy/document/read-roles";
import { setMember } from "../../store/members";
import { readFlags, readJsonBody, type Route } from "./route";

const path = "/static-roles/{role}/members/{user}";

export const memberRoutes: Route[] = [
  {
    method: "PUT",
    path,
    async handle({ store, actor, request, query, params: [role, user] }) {
      readFlags(query, []);
      const period = await readJsonBody(request, (body) => readPeriod(body.fields(["from", "until"])));
      const { revision } = await setMember(store, actor, {
        layer: "static",
        role: role!,
        user: user!,
        periods: [period],
      });
      return { body: { role, user, ...period, revision }, revision };
    },
  },
  {
    method: "DELETE",
    path,
    async handle({ store, actor, query, params: [role, user] }) {
      readFlags(query, []);
      const { revision } = await setMember(store, actor, { layer: "static", role: role!, user: user!, periods: [] });
      return { body: { role, user, revision }, revision };
    },
  },
];
