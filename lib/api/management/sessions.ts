import { permissionsOfAll } from "../../analysis/access/ways";
import { permissionKey } from "../../analysis/impact/scope";
import { FLAG, INSTANT, NAME, NAMES, shape, TEXT } from "../../policy/document/schemas";
import { formatInstant } from "../../rules/instant";
import type { SessionRecord } from "../../store/sessions";
import { PAGED } from "./parameters";
import { found, pageFrom, pageOf, pageOfUnsorted, pageRequest, userOf } from "./reading";
import { PERMISSION } from "./review";
import { readJsonBody, type Call, type Route } from "./route";

const SESSION = shape({ id: TEXT, user: NAME, roles: NAMES, live: FLAG, createdAt: INSTANT, endsAt: INSTANT }, [
  "id",
  "user",
  "roles",
  "live",
]);
const SHARED = { group: "Sessions", scope: "decide", gives: SESSION } as const;

function describe({ store: { sessions } }: Call, session: SessionRecord) {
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

const sessionIn = async ({ store, params: [id] }: Call) => found(await store.sessions.find(id), "session", id);

async function changeRoles(call: Call, change: (roles: readonly string[]) => string[]) {
  const { live, db, sessions } = call.store;
  await live.catchUp(db);
  return { body: describe(call, await sessions.changeRoles(call.params[0]!, change)) };
}

export const sessionRoutes: Route[] = [
  {
    ...SHARED,
    method: "POST",
    path: "/sessions",
    summary: "Opens a session. The user must hold each role, and together they must break no constraint.",
    takes: shape({ user: NAME, roles: NAMES }, ["user", "roles"]),
    status: 201,
    async handle(call) {
      const { live, db, sessions } = call.store;
      const { user, roles } = await readJsonBody(call.request, (body) => {
        const fields = body.fields(["user", "roles"]);
        return { user: fields.require("user")?.name(), roles: fields.require("roles")?.names() };
      });
      await live.catchUp(db);
      const session = await sessions.open(user!, roles!);
      return { body: describe(call, session), headers: { Location: `/api/v1/sessions/${session.id}` } };
    },
  },
  {
    ...SHARED,
    method: "GET",
    path: "/sessions",
    summary: "The live sessions, in order of id.",
    parameters: ["user", ...PAGED],
    gives: pageOf(SESSION),
    async handle(call) {
      const { limit, after = "" } = pageRequest(call.query);
      const sessions = await call.store.sessions.listLive(
        { user: call.query.get("user") ?? undefined, after },
        { take: limit + 1 },
      );
      return {
        body: pageFrom(
          sessions,
          limit,
          ({ id }) => id,
          (session) => describe(call, session),
        ),
      };
    },
  },
  {
    ...SHARED,
    method: "GET",
    path: "/sessions/{id}",
    summary: "One session, with its roles.",
    handle: async (call) => ({ body: describe(call, await sessionIn(call)) }),
  },
  {
    ...SHARED,
    method: "PUT",
    path: "/sessions/{id}",
    summary: "Replaces its roles.",
    takes: shape({ roles: NAMES }, ["roles"]),
    async handle(call) {
      const roles = await readJsonBody(call.request, (body) => body.fields(["roles"]).require("roles")?.names());
      return changeRoles(call, () => roles!);
    },
  },
  {
    ...SHARED,
    method: "PUT",
    path: "/sessions/{id}/roles/{role}",
    summary: "Activates one more role.",
    handle: (call) => changeRoles(call, (roles) => [...roles, call.params[1]!]),
  },
  {
    ...SHARED,
    method: "DELETE",
    path: "/sessions/{id}/roles/{role}",
    summary: "Drops one role.",
    handle: (call) => changeRoles(call, (roles) => roles.filter((role) => role !== call.params[1])),
  },
  {
    ...SHARED,
    method: "GET",
    path: "/sessions/{id}/permissions",
    summary: "What its active static roles grant. Dynamic and object roles may narrow each.",
    parameters: PAGED,
    gives: pageOf(PERMISSION),
    async handle(call) {
      const { live, user, roles } = describe(call, await sessionIn(call));
      const { engine } = call.store.live;
      const entry = userOf(engine, user);
      const active =
        live && !entry.user.disabled
          ? engine.holdings.activate(engine.holdings.of(entry, Date.now()), roles).roles
          : [];
      return {
        body: pageOfUnsorted(call.query, permissionsOfAll(engine, active), permissionKey, ({ type, operation }) => ({
          type,
          operation,
        })),
      };
    },
  },
  {
    ...SHARED,
    method: "DELETE",
    path: "/sessions/{id}",
    summary: "Ends it.",
    async handle(call) {
      await call.store.sessions.end(call.params[0]!);
      return { body: describe(call, await sessionIn(call)) };
    },
  },
];
