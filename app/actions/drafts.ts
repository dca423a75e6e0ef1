"use server";

import { guardedAction } from "@/lib/console/guarded";
import { getRuntime } from "@/lib/console/runtime";
import type { Change } from "@/lib/policy/changes";
import { currentStateOf } from "@/lib/policy/drafting";
import { createDraft, reviseDraftChange } from "@/lib/store/drafts";

export async function startDraft(name: string) {
  return guardedAction("draft", (viewer) => createDraft(getRuntime().store.db, viewer.email, String(name)));
}

export async function discardDraft(id: string) {
  return guardedAction(
    "draft",
    async () => void (await getRuntime().store.db.draft.deleteMany({ where: { id: String(id) } })),
  );
}

export async function dropFromDraft(id: string, version: number, index: number) {
  return guardedAction("draft", () =>
    reviseDraftChange(getRuntime().store.db, String(id), version, index, () => undefined),
  );
}

/** Settles a clash in the draft's favour, by making its change start from what is live now. */
export async function keepInDraft(id: string, version: number, index: number) {
  return guardedAction("draft", () => {
    const { db, live } = getRuntime().store;
    return reviseDraftChange(
      db,
      String(id),
      version,
      index,
      (change) => ({ ...change, before: currentStateOf(live.engine.policy, change) }) as Change,
    );
  });
}
