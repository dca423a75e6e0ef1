import { z } from "zod";
import { Supposal } from "../../analysis/requests/gains";
import { countPeersInSteps } from "../../analysis/requests/peers";
import { isSamePerson } from "../../analysis/requests/progress";
import { can } from "../../auth/permissions";
import { mustGet } from "../../base/collections";
import { findConflictRefusal, grantEditOf } from "../../governance/requests/granting";
import { mayCompleteTask, mayEnd, readAskingRights, roleOfRequest, userOf } from "../../governance/requests/standing";
import { inSlices } from "../../jobs/slices";
import { isOwner } from "../../policy/requestable";
import { findRequest, readRequests, type RequestRecord } from "../../store/requests/records";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { FOR_A_PAGE, openVisit, type Visit } from "./visit";

const MOST_EARLIER = 5;

function concerns({ engine, person, isTheirTurn }: Visit, request: RequestRecord): boolean {
  const decisions = request.events.filter(({ stage }) => stage !== null);
  return (
    (person.user !== undefined && person.user === userOf(request)) ||
    isOwner(roleOfRequest(engine, request), person.user) ||
    decisions.some((event) => isSamePerson(person, { user: userOf(event), account: event.accountId ?? undefined })) ||
    isTheirTurn(request)
  );
}

/** What an approver needs to know. It is shown only while the decision is theirs. */
async function briefOn({ db, engine, now, progressOf, viewOf }: Visit, request: RequestRecord) {
  const { user, role, from } = request;
  const progress = progressOf(request);
  const edit = grantEditOf(engine, { user, role, from, duration: viewOf(request).duration }, now);
  const supposal = new Supposal(engine, edit);
  const conflict = findConflictRefusal(engine, edit, now, user)?.message;
  const requester = mustGet(engine.policy.user, user);
  const mayAsk = (await readAskingRights(db, engine, user, now)).mayAskFor(roleOfRequest(engine, request));
  const earlier = await readRequests(db, { user }, now, { after: request.id, take: MOST_EARLIER });
  return {
    stage: progress?.current ?? 0,
    isLastStage: progress?.isAtLastStage ?? false,
    gains: supposal.gains(),
    lendable: supposal.lendable(),
    obstacle: mayAsk ? conflict : "They may no longer ask for this role.",
    peers: await inSlices(countPeersInSteps(engine, requester, role, now)),
    // The reasons and the approvers of other requests are not this approver's business.
    earlier: earlier
      .map(viewOf)
      .map(({ id, role, status, duration, createdAt }) => ({ id, role, status, duration, createdAt })),
  };
}

/** One request, for someone whom it concerns, with what they may do about it. For anyone else there is none. */
export const openRequest = defineOperation({
  permission: "portal.read",
  input: z.object({ id: text }),
  output: FOR_A_PAGE,
  async work(context, { id }) {
    const stored = await findRequest(context.store.db, id);
    const visit = await openVisit(context);
    const { db, engine, person, now } = visit;
    const isVisible = stored && (can(context.principal, "requests.read") || concerns(visit, stored));
    const request = found(isVisible ? stored : undefined, "request", id);
    const view = visit.viewOf(request);
    const isOpen = view.status === "pending" || view.status === "approved";
    const brief = visit.isTheirTurn(request) ? await briefOn(visit, request) : undefined;
    const underTask = isOpen && request.task ? await readRequests(db, { task: request.task, status: "open" }, now) : [];
    return {
      request: view,
      description: roleOfRequest(engine, request).description,
      isOwn: person.user !== undefined && person.user === userOf(request),
      mayEnd: isOpen && mayEnd(engine, request, person),
      /** How many requests completing the task would close. With none, it is not theirs to complete. */
      completes: mayCompleteTask(engine, underTask, person) ? underTask.length : 0,
      brief,
    };
  },
});

export type OpenedRequest = Awaited<ReturnType<typeof openRequest>>;
