import { Refusal } from "../../base/refusal";
import { ANY_OBJECT, COUNT, FLAG, INSTANT, listOf, NAMES, shape, TEXT } from "../../policy/document/schemas";
import type { DecisionRecord, LogChange } from "../../store/generated/client";
import { policyChangeOf } from "../../store/log";
import { undoPlanner } from "../../store/undo";
import { verifyLog } from "../../store/verify";
import { PAGED } from "./parameters";
import { found, pageFrom, pageOf, pageRequest } from "./reading";
import { readJsonBody, type Route } from "./route";
import { write, WRITE_RESULT } from "./writing";

export const orNull = (schema: object) => ({ anyOf: [schema, { type: "null" }] });

const group = "History and the decision log";
const ENTRY = shape(
  {
    sequence: COUNT,
    revision: orNull(COUNT),
    at: INSTANT,
    actor: TEXT,
    action: TEXT,
    note: orNull(TEXT),
    previousHash: TEXT,
    hash: TEXT,
  },
  ["sequence", "hash"],
);
export const CHANGE = shape({ kind: TEXT, before: orNull(ANY_OBJECT), after: orNull(ANY_OBJECT) }, ["kind"]);
const LOG_SETTINGS = shape({ enabled: FLAG, retentionDays: COUNT }, ["enabled", "retentionDays"]);
const LOG_STATUS = shape({ ...LOG_SETTINGS.properties, dropped: COUNT });

function numberIn(text: string | undefined, most = 2 ** 31): number | undefined {
  if (text !== undefined && !(/^\d+$/.test(text) && Number(text) < most))
    throw new Refusal("not_found", `There is nothing numbered ${JSON.stringify(text)}.`);
  return text === undefined ? undefined : Number(text);
}

function writeDecision({ id, at, revision, reason, activeRoles, request }: DecisionRecord) {
  return { id: String(id), at, revision, decision: reason === null, reason: reason ?? undefined, activeRoles, request };
}

export const recordRoutes: Route[] = [
  {
    method: "GET",
    path: "/history",
    group,
    summary: "The hash-chained log, newest first.",
    parameters: PAGED,
    gives: pageOf(ENTRY),
    async handle({ store, query }) {
      const { limit, after } = pageRequest(query);
      const entries = await store.db.logEntry.findMany({
        where: { sequence: { lt: numberIn(after) } },
        orderBy: { sequence: "desc" },
        take: limit + 1,
      });
      return {
        body: pageFrom(
          entries,
          limit,
          ({ sequence }) => String(sequence),
          (entry) => entry,
        ),
      };
    },
  },
  {
    method: "GET",
    path: "/history/{sequence}/changes",
    group,
    summary: "What one entry changed, before and after.",
    parameters: PAGED,
    gives: pageOf(CHANGE),
    async handle({ store: { db }, query, params: [text] }) {
      const { sequence } = found(await db.logEntry.findUnique({ where: { sequence: numberIn(text) } }), "entry", text);
      const { limit, after } = pageRequest(query);
      const changes = await db.logChange.findMany({
        where: { sequence, position: { gt: numberIn(after) } },
        orderBy: { position: "asc" },
        take: limit + 1,
      });
      return { body: pageFrom<LogChange>(changes, limit, ({ position }) => String(position), policyChangeOf) };
    },
  },
  {
    method: "GET",
    path: "/verification",
    group,
    summary: "Checks the chain, and that the tables equal the replayed log.",
    parameters: ["head"],
    gives: shape({ ok: FLAG, entries: COUNT, revision: COUNT, headHash: TEXT, problem: ANY_OBJECT }, [
      "ok",
      "headHash",
    ]),
    handle: async ({ store, query }) => ({ body: await verifyLog(store.db, query.get("head") ?? undefined) }),
  },
  {
    method: "POST",
    path: "/revisions/{revision}/undo",
    group,
    summary: "Undoes one revision, as a new change.",
    parameters: ["dryRun", "liftGuards", "note"],
    gives: WRITE_RESULT,
    async handle(call) {
      const revision = Number(call.params[0]);
      call.query.set("note", `Undoes revision ${revision}. ${call.query.get("note") ?? ""}`.trim());
      return write(call, { action: "policy.undo", plan: await undoPlanner(call.store.db, revision) });
    },
  },
  {
    method: "GET",
    path: "/decisions",
    group,
    summary: "Logged decisions, newest first. Each has its request as the JSON text that was decided.",
    parameters: ["user", "type", ...PAGED],
    gives: pageOf(
      shape(
        { id: TEXT, at: INSTANT, revision: COUNT, decision: FLAG, reason: TEXT, activeRoles: NAMES, request: TEXT },
        ["id", "decision"],
      ),
    ),
    async handle({ service, store, query }) {
      await service.decisions.flush();
      const { limit, after } = pageRequest(query);
      const where = {
        id: { lt: numberIn(after, 2 ** 53) },
        userId: query.get("user") ?? undefined,
        type: query.get("type") ?? undefined,
      };
      return {
        body: pageFrom(
          await store.db.decisionRecord.findMany({ where, orderBy: { id: "desc" }, take: limit + 1 }),
          limit,
          ({ id }) => String(id),
          writeDecision,
        ),
      };
    },
  },
  {
    method: "GET",
    path: "/decision-log",
    group,
    summary: "The decision log's settings, and how many decisions it has dropped.",
    gives: LOG_STATUS,
    handle: async ({ service }) => ({ body: await service.decisions.status() }),
  },
  {
    method: "PUT",
    path: "/decision-log",
    group,
    summary: "Turns the decision log on or off, and sets how long it keeps entries.",
    takes: LOG_SETTINGS,
    gives: LOG_STATUS,
    async handle({ service: { decisions }, actor, request }) {
      const settings = await readJsonBody(request, (body) => {
        const fields = body.fields(["enabled", "retentionDays"]);
        return {
          enabled: fields.require("enabled")?.boolean() ?? false,
          retentionDays: fields.require("retentionDays")?.count() ?? 0,
        };
      });
      await decisions.configure(actor, settings);
      return { body: await decisions.status() };
    },
  },
];

export const CHANGES = listOf(CHANGE);
