import { Refusal } from "../../base/refusal";
import { nfc } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import { evaluate } from "../../engine/evaluate";
import { decisionOf, namesSession, type AccessRequest, type LiveSession } from "../../engine/request";
import type { Decided } from "../../store/decision-recorder";
import type { DecisionService } from "../service";

export type Detail = "reason" | "trace" | null;

/** One policy at one instant. */
export interface Moment {
  engine: Engine;
  revision: number;
  at: number;
}

export const malformed = (message: string) => new Refusal("unreadable", message);

export function requireFreshPolicy(service: DecisionService): void {
  if (!service.canDecide())
    throw new Refusal("unavailable", "The server has lost its database, and its policy may be out of date.");
}

export async function reachRevision({ store: { live, db } }: DecisionService, header: string): Promise<void> {
  if (!/^\d{1,20}$/.test(header)) throw malformed("X-Min-Revision must be a whole number.");
  if (live.revision < Number(header)) await live.catchUp(db);
  if (live.revision < Number(header))
    throw new Refusal("unavailable", `The policy is at revision ${live.revision}, not yet at ${header}.`);
}

export const findSession = ({ store }: DecisionService, request: AccessRequest) =>
  namesSession(request) ? store.sessions.findLive(request.context!.session) : undefined;

/** Gives the record of a decision, and the answer for the caller. `text` is the request as JSON. */
export function judge(
  { recorder }: DecisionService,
  { engine, revision, at }: Moment,
  request: AccessRequest,
  text: string,
  session: LiveSession | undefined,
  detail: Detail,
): { decided: Decided; answer: string } {
  const circumstances = { at, session };
  const reason = evaluate(engine, request, circumstances);
  const userId = request.subject.id;
  const hasRoles = recorder.isOn && (reason === undefined || reason.endsWith("_role"));
  const holding = hasRoles ? engine.holdings.of(engine.directory.findUser(userId)!, at) : undefined;
  const active = holding && (session ? engine.holdings.activate(holding, session.roles) : holding.implicit);
  const { type, id: objectId } = request.resource;
  const operation = request.action.name;
  const decided = { at, revision, userId, operation, type, objectId, request: text, reason, session, active };

  if (detail === null) return { decided, answer: reason ? '{"decision":false}' : '{"decision":true}' };
  const decision = decisionOf(reason);
  if (detail === "reason") return { decided, answer: JSON.stringify(decision) };
  const { trace } = engine.explain(request, circumstances);
  return { decided, answer: JSON.stringify({ ...decision, context: { ...decision.context, trace } }) };
}

/** For a decision that is given to the caller: counts it, records it, and keeps its session from going idle. */
export function account({ store, recorder, outcomes }: DecisionService, decided: Decided): void {
  const { reason = "allowed", session, userId } = decided;
  outcomes[reason] = (outcomes[reason] ?? 0) + 1;
  if (session !== undefined && session.user === nfc(userId)) store.sessions.noteUse(session);
  if (recorder.isOn) recorder.record(decided);
}
