import type { Engine } from "../../engine/engine";
import {
  durationOf,
  progressReader,
  roleOfRequest,
  stageOfEvent,
  userOf,
  type RequestProgress,
} from "../../governance/requests/standing";
import { doerInWords } from "../../governance/requests/words";
import { kindOfEvent } from "../../store/requests/events";
import { lapseOf, statusAt, type RequestEvent, type RequestRecord } from "../../store/requests/records";
import type { Store } from "../../store/store";
import type { RequestView } from "../schemas/requests";

type StageView = RequestView["stages"][number];

function decidedStage({ policy }: Engine, event: RequestEvent): StageView {
  return {
    stage: stageOfEvent(event) ?? "administrator",
    status: event.kind === "denied" ? "denied" : "approved",
    by: event.user ?? undefined,
    byName: doerInWords(policy, event),
    fallsToAdministrators: event.asAdministrator,
  };
}

function pendingStages(engine: Engine, progress: RequestProgress): StageView[] {
  return progress.stages.map(({ stage, approval }, index) => {
    if (approval) return { ...decidedStage(engine, approval.event), stage };
    const status = index === progress.current ? "waiting" : "later";
    return { stage, status, fallsToAdministrators: progress.fallsToAdministrators(stage) };
  });
}

function present(
  engine: Engine,
  request: RequestRecord,
  progress: RequestProgress | undefined,
  now: number,
): RequestView {
  const { id, user, role, reason, task, from, createdAt, grantFrom, grantUntil, events } = request;
  const decisions = events.filter(({ stage }) => stage !== null);
  return {
    id,
    status: statusAt(request, now),
    user,
    userName: doerInWords(engine.policy, { ...request, actor: user }),
    isUserDeleted: userOf(request) === undefined,
    role,
    isRoleDeleted: request.isRoleGone,
    reason,
    task: task ?? undefined,
    requestedDuration: request.duration,
    duration: durationOf(request, progress && roleOfRequest(engine, request).requestable?.maxDuration),
    from: from ?? undefined,
    createdAt,
    lapsesAt: progress && lapseOf(request),
    grant: grantUntil ? { from: grantFrom ?? createdAt, until: grantUntil } : undefined,
    stages: progress ? pendingStages(engine, progress) : decisions.map((event) => decidedStage(engine, event)),
    history: events.map((event) => ({
      event: kindOfEvent(event),
      at: event.at,
      sequence: event.sequence,
      actor: event.actor,
      by: event.user ?? undefined,
      byName: doerInWords(engine.policy, event),
      stage: stageOfEvent(event),
      duration: event.duration ?? undefined,
      note: event.note ?? undefined,
    })),
  };
}

/** Sets requests against the latest policy. */
export async function openRequests({ db, live }: Store) {
  await live.catchUp(db);
  const { engine } = live;
  const now = Date.now();
  const readProgress = await progressReader(db, engine, now);
  /** Undefined unless it is pending. */
  const progressOf = (request: RequestRecord) =>
    statusAt(request, now) === "pending" ? readProgress(request) : undefined;
  return {
    engine,
    now,
    progressOf,
    viewOf: (request: RequestRecord) => present(engine, request, progressOf(request), now),
  };
}
