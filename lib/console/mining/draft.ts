import { applyRewrite } from "../../analysis/mining/apply";
import type { Rewrite } from "../../analysis/mining/rewrite";
import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { diffPolicies } from "../../policy/changes";
import { createDraft } from "../../store/drafts";
import type { Store } from "../../store/store";

export interface DraftRequest extends Rewrite {
  name: string;
  revision: number;
}

function readDraftRequest(text: string): DraftRequest {
  try {
    const { name, revision, replaced, sections } = JSON.parse(text);
    const isNames = Array.isArray(replaced) && replaced.every((role) => typeof role === "string");
    if (typeof name === "string" && typeof revision === "number" && isNames && isRecord(sections))
      return { name, revision, replaced, sections };
  } catch {
    // Refused below, like any other body of the wrong shape.
  }
  throw new Refusal("unreadable", "The proposals could not be read. Mine the roles again.");
}

/** Makes a draft of the proposals as the browser sends them back, checked like any imported document. Gives its id. */
export async function draftProposals({ db, live }: Store, author: string, body: string): Promise<string> {
  const { name, revision, ...rewrite } = readDraftRequest(body);
  await live.catchUp(db);
  if (revision !== live.revision)
    throw new Refusal("stale", "The policy has changed since these roles were mined. Mine them again.");
  const { policy } = live.engine;
  const changes = diffPolicies(policy, applyRewrite(policy, rewrite));
  if (changes.length === 0) throw new Refusal("invalid", "The policy has these very roles already.");
  return createDraft(db, author, name, { changes });
}
