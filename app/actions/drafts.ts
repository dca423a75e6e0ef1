"use server";

import { runAction } from "@/lib/console/adapters";
import { createDraft } from "@/lib/operations/drafts/create-draft";
import { discardDraft as discard } from "@/lib/operations/drafts/discard-draft";
import { settleDraftChange } from "@/lib/operations/drafts/settle-draft-change";

export async function startDraft(name: string) {
  const outcome = await runAction(createDraft, { name });
  return outcome.ok ? { ...outcome, value: outcome.value.id } : outcome;
}

export async function discardDraft(id: string) {
  return runAction(discard, { id });
}

export async function dropFromDraft(id: string, version: number, index: number) {
  return runAction(settleDraftChange, { id, version, index, choice: "drop" });
}

export async function keepInDraft(id: string, version: number, index: number) {
  return runAction(settleDraftChange, { id, version, index, choice: "keep" });
}
