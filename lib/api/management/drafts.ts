import { tallyChanges } from "../../policy/changes";
import { ANY_OBJECT, COUNT, INSTANT, listOf, shape, TEXT } from "../../policy/document/schemas";
import { createDraft, draftOnLive, listDrafts, publishDraft, requireDraft, requireFit } from "../../store/drafts";
import { summarizeReplay } from "../replay";
import { PAGED } from "./parameters";
import { pageOf, pageOfUnsorted } from "./reading";
import { CHANGES } from "./records";
import { readJsonBody, type Route } from "./route";
import { commitOptions, write, WRITE_RESULT } from "./writing";

const group = "Drafts";
const ID = shape({ id: TEXT }, ["id"]);
const DRAFT = shape({ id: TEXT, name: TEXT, author: TEXT, updatedAt: INSTANT, version: COUNT }, ["id", "name"]);

export const draftRoutes: Route[] = [
  {
    method: "GET",
    path: "/drafts",
    group,
    summary: "The drafts.",
    parameters: PAGED,
    gives: pageOf(DRAFT),
    handle: async ({ store, query }) => ({ body: pageOfUnsorted(query, await listDrafts(store.db), ({ id }) => id) }),
  },
  {
    method: "POST",
    path: "/drafts",
    group,
    summary: "Starts a draft. Fill it by adding ?draft=ID to any write.",
    takes: shape({ name: TEXT }, ["name"]),
    gives: ID,
    status: 201,
    handle: async ({ store, actor, request }) => ({
      body: {
        id: await createDraft(
          store.db,
          actor.label,
          (await readJsonBody(request, (body) => body.fields(["name"]).require("name")?.text()))!,
        ),
      },
    }),
  },
  {
    method: "GET",
    path: "/drafts/{id}",
    group,
    summary: "Its changes, those of them that clash with the live policy, and why it would not fit.",
    gives: shape({ ...DRAFT.properties, changes: CHANGES, clashes: CHANGES, problems: listOf(TEXT) }, [
      "id",
      "changes",
    ]),
    async handle({ store, params: [id] }) {
      const draft = await requireDraft(store.db, id!);
      await store.live.catchUp(store.db);
      const { clashes, problems } = await draftOnLive(store, draft);
      return { body: { ...draft, plan: undefined, changes: draft.plan.changes, clashes, problems } };
    },
  },
  {
    method: "GET",
    path: "/drafts/{id}/replay",
    group,
    summary: "Decides the logged requests again on the draft.",
    gives: shape({ total: COUNT, nowDenied: COUNT, nowAllowed: COUNT, unlisted: COUNT, groups: listOf(ANY_OBJECT) }, [
      "total",
    ]),
    handle: async ({ service, params: [id] }) => ({ body: await summarizeReplay(service, id!) }),
  },
  {
    method: "POST",
    path: "/drafts/{id}/publication",
    group,
    summary: "Publishes it in one transaction. A dry run gives its impact.",
    parameters: ["dryRun", "liftGuards", "note"],
    gives: WRITE_RESULT,
    async handle(call) {
      const draft = await requireDraft(call.store.db, call.params[0]!);
      if (call.query.get("dryRun") === "true")
        return write(call, {
          action: "draft.publish",
          plan: (policy) => requireFit(policy, draft.plan, "after the draft did"),
        });
      const { revision, changes } = await publishDraft(call.store, draft, commitOptions(call));
      return { revision, body: { revision, changes: tallyChanges(changes) } };
    },
  },
  {
    method: "DELETE",
    path: "/drafts/{id}",
    group,
    summary: "Discards it.",
    gives: ID,
    async handle({ store: { db }, params }) {
      const { id } = await requireDraft(db, params[0]!);
      await db.draft.deleteMany({ where: { id } });
      return { body: { id } };
    },
  },
];
