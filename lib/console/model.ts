import { cookies, headers } from "next/headers";
import { cache } from "react";
import { can } from "../auth/rights";
import type { Engine } from "../engine/engine";
import type { Rename } from "../policy/changes";
import { settingsOf, type Policy } from "../policy/model";
import { formatInstant, parseInstant } from "../rules/instant";
import { draftOnLive, findDraft } from "../store/drafts";
import { engineAt, revisionAt } from "../store/past";
import { getRuntime, REQUEST_URL_HEADER } from "./runtime";
import { VIEW_COOKIE, VIEW_PARAMETER, type View } from "./view";
import type { Viewer } from "./viewer";

/** The policy that a viewer is looking at: the live one, a draft, or the past. */
export interface Model {
  viewer: Viewer;
  view: View;
  engine: Engine;
  policy: Policy;
  /** For a draft, the revision that it lies on. */
  revision: number;
  /** The policy's zone, in which times are shown. */
  zone: string;
  /** In the past, the instant that is being looked at. */
  now: number;
  mayEdit: boolean;
  /** Those of a draft. */
  renames?: readonly Rename[];
}

type Opened = Pick<Model, "view" | "engine" | "revision" | "renames"> & { now?: number };

/** The last instant at which a revision was in force. */
async function lastInstantOf(revision: number): Promise<number> {
  const next = await getRuntime().store.db.logEntry.findUnique({ where: { revision: revision + 1 } });
  return next ? next.at.getTime() - 1 : Date.now();
}

async function findPast(
  viewer: Viewer,
  kind: string,
  value: string,
): Promise<{ revision: number; at: number } | undefined> {
  const { db, live } = getRuntime().store;
  const isNumber = /^\d{1,15}$/.test(value);
  if (kind === "decision") {
    const record = isNumber ? await db.decisionRecord.findUnique({ where: { id: BigInt(value) } }) : null;
    return record ? { revision: record.revision, at: record.at.getTime() } : undefined;
  }
  if (!can(viewer.role, "readHistory")) return undefined;
  if (kind === "revision")
    return isNumber && Number(value) <= live.revision
      ? { revision: Number(value), at: await lastInstantOf(Number(value)) }
      : undefined;
  const at = kind === "at" ? parseInstant(value) : undefined;
  return at === undefined ? undefined : { revision: await revisionAt(db, at), at };
}

async function openView(viewer: Viewer, token: string): Promise<Opened> {
  const { store } = getRuntime();
  const { live, db } = store;
  await live.catchUp(db);
  const [kind, value = ""] = token.split(/:(.*)/) as [string, string?];
  const draft = kind === "draft" ? await findDraft(db, value) : undefined;
  if (draft) {
    const { engine, clashes, revision } = await draftOnLive(store, draft);
    const view = {
      token,
      kind: "draft",
      id: draft.id,
      name: draft.name,
      changes: draft.plan.changes.length,
      clashes: clashes.length,
      isBroken: !engine,
    } as const;
    return {
      view,
      engine: engine ?? live.engine,
      revision: engine ? revision : live.revision,
      renames: draft.plan.renames,
    };
  }
  const past = await findPast(viewer, kind, value);
  if (past) {
    const view = { token, kind: "past", revision: past.revision, at: formatInstant(past.at) } as const;
    return { view, engine: await engineAt(store, past.revision), revision: past.revision, now: past.at };
  }
  const lost =
    kind === "live"
      ? undefined
      : kind === "draft"
        ? "That draft has been published or discarded."
        : "That moment of the past cannot be opened.";
  return { view: { token: "live", kind: "live", lost }, engine: live.engine, revision: live.revision };
}

export async function modelOfView(viewer: Viewer, token: string): Promise<Model> {
  const { view, engine, revision, renames, now = Date.now() } = await openView(viewer, token);
  const mayEdit =
    view.kind === "live"
      ? can(viewer.role, "change")
      : view.kind === "draft" && !view.isBroken && can(viewer.role, "draft");
  return {
    viewer,
    view,
    engine,
    revision,
    now,
    mayEdit,
    renames,
    policy: engine.policy,
    zone: settingsOf(engine.policy).timezone,
  };
}

/** In the view that this request names. */
export const modelFor = cache(async (viewer: Viewer): Promise<Model> => {
  const query = new URLSearchParams((await headers()).get(REQUEST_URL_HEADER)?.split("?")[1]);
  return modelOfView(viewer, query.get(VIEW_PARAMETER) || (await cookies()).get(VIEW_COOKIE)?.value || "live");
});

/** The model's engine, safe to use across awaits. Take it before the first one. */
export const steadyEngine = ({ engine }: Model) => getRuntime().store.live.steady(engine);
