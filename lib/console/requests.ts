import { capitalize } from "../base/text/phrases";
import { requestStatus, type RequestView } from "../operations/schemas/requests";
import { durationInWords } from "../policy/durations";
import { stageInWords } from "../policy/requestable";
import { formatTime } from "../policy/time-words";
import { givenIn } from "./links";

/** Where a request stands, as a sentence. */
export function standingInWords({ status, stages, grant, history }: RequestView, zone: string, now: number): string {
  const waiting = stages.find((stage) => stage.status === "waiting");
  if (waiting) return `Waits for ${stageInWords(waiting.fallsToAdministrators ? "administrator" : waiting.stage)}.`;
  if (status === "approved" && grant) {
    const start = grant.from.getTime() > now ? `From ${formatTime(grant.from, zone)} until` : "Until";
    return `${start} ${formatTime(grant.until, zone)}.`;
  }
  const last = history.at(-1);
  if (status === "expired") return "Nobody decided it within 7 days.";
  // A grant's end is written down a moment after it has come.
  const ranOut = grant && (last?.event !== "ended" || grant.until < last.at);
  const closedAt = ranOut ? grant.until : last?.at;
  return closedAt ? `${capitalize(status)} on ${formatTime(closedAt, zone)}.` : "";
}

const DEEDS: Record<RequestView["history"][number]["event"], string> = {
  asked: "Asked",
  selfActivated: "Activated, with no approval needed,",
  stageApproved: "Approved",
  approved: "Approved and granted",
  denied: "Denied",
  cancelled: "Cancelled",
  expired: "Lapsed",
  ended: "Ended",
  redated: "Given other dates",
  restored: "Brought back",
};

export function stepInWords({ event, byName, actor, duration }: RequestView["history"][number]): string {
  const by = actor === "automatic" ? "" : ` by ${byName}`;
  return `${DEEDS[event]}${by}${duration ? `, for ${durationInWords(duration)}` : ""}`;
}

export function requestFilterIn(query: URLSearchParams) {
  return {
    status: requestStatus.safeParse(query.get("status")).data,
    user: givenIn(query, "user"),
    role: givenIn(query, "role"),
    task: givenIn(query, "task"),
    search: givenIn(query, "q"),
  };
}
