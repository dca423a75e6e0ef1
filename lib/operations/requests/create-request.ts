import { randomUUID } from "node:crypto";
import { z } from "zod";
import { invalidField, Refusal } from "../../base/refusal";
import { capitalize, quote } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { actorFor, personOf, requireEnabledUser } from "../../governance/people";
import { datesOf, grantEditOf, refuseConflict, refuseDirectoryGroup } from "../../governance/requests/granting";
import { readAskingRights } from "../../governance/requests/standing";
import { originInWords, spanInWords } from "../../governance/requests/words";
import { durationInWords, lengthOf } from "../../policy/durations";
import { findRole, type Requestable } from "../../policy/model";
import { askersInWords } from "../../policy/requestable";
import { DAY, parseInstant } from "../../rules/instant";
import { carryOut, type Act } from "../../store/acts";
import type { Transaction } from "../../store/database";
import { insertRequest } from "../../store/requests/events";
import { countRequests } from "../../store/requests/records";
import { findCompletedTask } from "../../store/requests/tasks";
import { defineOperation } from "../kit/operation";
import { instant, nameOrId } from "../schemas/basics";
import { actingUser, duration, remark, REQUEST_OUTCOME } from "../schemas/requests";

const MOST_DAYS_AHEAD = 30;

export const NEW_REQUEST = z
  .strictObject({
    user: actingUser,
    role: nameOrId,
    duration,
    reason: remark.min(1, "Say why you need it."),
    from: instant.nullish().describe(`When it should start: ${MOST_DAYS_AHEAD} days ahead at most.`),
    task: nameOrId.nullish().describe("A ticket or the like. Completing it ends the grant."),
  })
  .meta({ id: "NewAccessRequest" });

/** Gives the terms on which this user may ask for the role. */
export async function requireRightToAsk(db: Transaction, engine: Engine, user: string, name: string, now: number) {
  const role = findRole(engine.policy, "static", name);
  if (!role?.requestable) throw new Refusal("forbidden", `${quote(name)} cannot be requested.`);
  const { requestable } = role;
  if (!(await readAskingRights(db, engine, user, now)).mayAskFor(role)) {
    const rule = `It is open to ${askersInWords(requestable)}, and a borrowed role does not count.`;
    throw new Refusal("forbidden", `${quote(user)} may not ask for ${quote(name)}. ${rule}`);
  }
  await refuseDirectoryGroup(db, name);
  return requestable;
}

function requireWithinTerms({ approvals, maxDuration }: Requestable, duration: string, from: Date | null, now: number) {
  if (lengthOf(duration) > lengthOf(maxDuration))
    throw invalidField("duration", `This role is given for ${durationInWords(maxDuration)} at most.`);
  if (from && approvals.length === 0) throw invalidField("from", "A self-activation starts at once.");
  if (from && from.getTime() > now + MOST_DAYS_AHEAD * DAY)
    throw invalidField("from", `It may start ${MOST_DAYS_AHEAD} days ahead at most.`);
}

async function refuseClashes(db: Transaction, user: string, role: string, task: string | null, now: number) {
  if (task !== null && (await findCompletedTask(db, task)))
    throw new Refusal("clash", `The task ${quote(task)} is completed.`, { field: "task" });
  if ((await countRequests(db, { user, role, status: "pending" }, now)) > 0)
    throw new Refusal("clash", `A request by ${quote(user)} for ${quote(role)} is pending already.`);
}

/** Asks for a role. One with no stages is granted at once. */
export const createRequest = defineOperation({
  permission: "requests.act",
  input: NEW_REQUEST,
  output: REQUEST_OUTCOME,
  async work({ store, principal, ...context }, input) {
    const { role, duration, reason } = input;
    if (principal.kind !== "account" && input.user === undefined) throw invalidField("user", "Name the user who asks.");
    const { engine } = store.live;
    const actor = actorFor(context.actor, principal, input.user);
    const id = randomUUID();
    const task = input.task ?? null;
    const from = input.from ? new Date(parseInstant(input.from) ?? NaN) : null;

    async function workOut(db: Transaction, now: number): Promise<Act<z.output<typeof REQUEST_OUTCOME>>> {
      const person = await personOf(db, principal, input.user);
      const user = requireEnabledUser(engine.policy, person);
      const terms = await requireRightToAsk(db, engine, user, role, now);
      requireWithinTerms(terms, duration, from, now);
      await refuseClashes(db, user, role, task, now);
      const edit = grantEditOf(engine, { user, role, duration, from }, now);
      refuseConflict(engine, edit, now, user);

      const accountId = person.account ?? null;
      const asked = { id, user, role, reason, task, duration, from, accountId, createdAt: new Date(now) };
      const event = { actor, user, accountId, note: reason };
      if (terms.approvals.length > 0)
        return {
          record: (transaction) =>
            insertRequest(transaction, { ...asked, status: "pending" }, { ...event, kind: "asked" }),
          result: { id, status: "pending" },
        };
      const note = `${capitalize(originInWords(engine.policy, [], task))}, ${spanInWords(engine.policy, edit.add, now)}.`;
      const granted = { ...asked, ...datesOf(edit), status: "approved" as const };
      return {
        revision: { action: "grant.start", note, edits: [edit] },
        record: (transaction) => insertRequest(transaction, granted, { ...event, kind: "selfActivated" }),
        result: { id, status: "approved" },
      };
    }
    return carryOut(store, { actor, workOut });
  },
});
