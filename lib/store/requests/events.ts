// Each step of a request is one row of its history and one entry of the log. Call these under the log's lock.
import { quote } from "../../base/text/phrases";
import type { Transaction } from "../database";
import type { Prisma } from "../generated/client";
import { appendToLog, loggedChange, type Actor } from "../log";
import { queueMail } from "../mail";
import { periodOfGrant, type AccessRequest, type RequestEvent, type RequestStatus } from "./records";

/** For each kind of step: its action in the log, and the status that it leaves. */
export const REQUEST_EVENTS = {
  asked: { action: "request.create", status: "pending" },
  selfActivated: { action: "request.activate", status: "approved" },
  stageApproved: { action: "request.approveStage", status: "pending" },
  approved: { action: "request.approve", status: "approved" },
  denied: { action: "request.deny", status: "denied" },
  cancelled: { action: "request.cancel", status: "cancelled" },
  expired: { action: "request.expire", status: "expired" },
  ended: { action: "request.end", status: "ended" },
  redated: { action: "request.redate", status: "approved" },
  restored: { action: "request.restore", status: "approved" },
} as const satisfies Record<string, { action: string; status: RequestStatus }>;
export type RequestEventKind = keyof typeof REQUEST_EVENTS;

export const kindOfEvent = ({ kind }: RequestEvent) => kind as RequestEventKind;

export interface NewEvent extends Partial<
  Pick<RequestEvent, "user" | "accountId" | "stage" | "asAdministrator" | "duration" | "note">
> {
  kind: RequestEventKind;
  actor: Actor;
}

function loggedRequest(request: AccessRequest) {
  const { id, user, role, status, duration, task } = request;
  return { id, user, role, status, duration, task: task ?? undefined, ...periodOfGrant(request) };
}

function noteOn({ user, role, task }: AccessRequest, event: NewEvent): string {
  const forTask = task === null ? "" : `, for the task ${quote(task)}`;
  const by = event.user && event.user !== user ? `By ${quote(event.user)}.` : "";
  const capacity = event.asAdministrator ? "As an administrator, since nobody else could decide the stage." : "";
  const shortened = event.duration ? `Shortened to ${event.duration}.` : "";
  const sentences = [`${quote(role)} for ${quote(user)}${forTask}.`, by, capacity, shortened, event.note];
  return sentences.filter(Boolean).join(" ");
}

async function addEvent(db: Transaction, before: AccessRequest | null, after: AccessRequest, event: NewEvent) {
  const { actor, ...fields } = event;
  const change = loggedChange("request", [after.id], before && loggedRequest(before), loggedRequest(after));
  const { action } = REQUEST_EVENTS[event.kind];
  await appendToLog(db, { actor, action, note: noteOn(after, event), changes: [change] });
  const { sequence, at } = await db.logEntry.findFirstOrThrow({ orderBy: { sequence: "desc" } });
  await db.requestEvent.create({
    data: { ...fields, sequence, at, requestId: after.id, actor: actor.label },
  });
  await queueMail(db, [{ kind: "request", id: after.id, sequence }]);
}

export async function insertRequest(
  transaction: Transaction,
  request: Prisma.AccessRequestCreateManyInput,
  event: NewEvent,
): Promise<void> {
  await addEvent(transaction, null, await transaction.accessRequest.create({ data: request }), event);
}

export async function advanceRequest(
  transaction: Transaction,
  before: AccessRequest,
  event: NewEvent,
  changes: Partial<AccessRequest> = {},
): Promise<void> {
  const data = { ...changes, status: REQUEST_EVENTS[event.kind].status };
  await addEvent(
    transaction,
    before,
    await transaction.accessRequest.update({ where: { id: before.id }, data }),
    event,
  );
}
