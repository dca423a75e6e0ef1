// What the SCIM operations share.
import { z } from "zod";
import type { JsonObject } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { sharedState } from "../../jobs/shared-state";
import { TurnsByKey } from "../../jobs/turns";
import { planEdit } from "../../policy/edits/plan";
import { joinKey } from "../../policy/model";
import type { Projection } from "../../scim/projection";
import { textIn } from "../../scim/read-resource";
import type { Represented } from "../../scim/representation";
import type { Transaction } from "../../store/database";
import { recordProblem } from "../../store/directory/activity";
import { commitForDirectory, OVERTAKEN, type DirectoryWrite } from "../../store/directory/commit";
import type { Actor } from "../../store/log";
import { MOST_STORED_AT_ONCE } from "../../store/prepare-commit";
import type { Context } from "../kit/operation";
import { inProcess, names } from "../schemas/basics";

export type WritingContext = Context & { actor: Actor };

/** How to answer: where the resources are, and which of their attributes are wanted. */
export const ANSWER_INPUT = {
  baseUrl: z.string(),
  attributes: names.optional(),
  excludedAttributes: names.optional(),
};

export const RESOURCE_OUTPUT = z.object({
  resource: inProcess<JsonObject>(),
  location: z.string(),
  etag: z.string(),
});

export function projected(projection: Projection, { resource, location, etag }: Represented): Represented {
  return { resource: projection.apply(resource), location, etag };
}

export const SEARCH_INPUT = { ...ANSWER_INPUT, filter: z.string().optional(), skip: z.int(), take: z.int() };
export const SEARCH_OUTPUT = z.object({ total: z.int(), resources: z.array(inProcess<JsonObject>()) });

const LONGEST_EXTERNAL_ID = 512;
const LONGEST_RESOURCE = 256 * 1024;

/** For what a record is to hold. */
export function requireStorable(sent: JsonObject): void {
  textIn(sent, "externalId", LONGEST_EXTERNAL_ID);
  if (JSON.stringify(sent).length > LONGEST_RESOURCE)
    throw new Refusal("too_large", `A resource may have ${LONGEST_RESOURCE / 1024} KB at most, apart from members.`);
}

/** Writes to one resource go in the order in which they came. */
export function inTurnOf<Result>(id: string, work: () => Promise<Result>): Promise<Result> {
  return sharedState("directory turns", () => new TurnsByKey()).take(id, work);
}

/** What it writes is in force for this server's decisions before it returns. */
export async function write(
  { store, actor, decider }: WritingContext,
  workOut: () => Promise<DirectoryWrite | undefined>,
): Promise<void> {
  await commitForDirectory(store, actor, workOut);
  // Even a request that changes nothing may be the repeat of one that another server has just carried out.
  await decider.catchUp("policy", store.live.revision);
}

/** Deletes the user or the role that a record stands for, with all that depends on it. */
export function deletion(
  kind: "user" | "role",
  key: string[],
  record: { version: number },
  readAgain: (transaction: Transaction) => Promise<{ version: number } | undefined>,
): Pick<DirectoryWrite, "plan" | "isCurrent"> {
  let isLarge = false;
  return {
    plan(policy) {
      if (!policy[kind].has(joinKey(...key))) throw OVERTAKEN;
      const plan = planEdit(policy, { action: "delete", kind, keys: [key] });
      isLarge = plan.changes.length > MOST_STORED_AT_ONCE;
      return plan;
    },
    async isCurrent(transaction) {
      const current = await readAgain(transaction);
      // A large commit has deleted its rows, the record among them, by the time that it asks.
      return current ? current.version === record.version : isLarge;
    },
  };
}

/** Keeps, for the Directory page, what had to be left out of a request that was carried out. */
export async function reportMisfits({ store, principal }: Context, request: string, misfits: string[]): Promise<void> {
  for (const message of misfits)
    await recordProblem(store.db, { status: null, request, message, actor: principal.label });
}
