import { joinWords } from "../../base/text/phrases";
import { settingsOf, type Period, type Policy } from "../../policy/model";
import { formatTime } from "../../policy/time-words";
import type { RequestEvent } from "../../store/requests/records";
import { nameOf } from "../people";
import { userOf } from "./standing";

type Doer = Pick<RequestEvent, "user" | "isUserGone" | "actor">;

/** Their name today. A deleted user's id may be someone else's by now, so that is not looked up. */
export function doerInWords(policy: Policy, doer: Doer): string {
  const user = userOf(doer);
  if (user !== undefined) return nameOf(policy, user);
  return doer.user === null ? doer.actor : `${doer.user} (deleted)`;
}

/** "approved by Olga for INC-7". */
export function originInWords(policy: Policy, approvers: Doer[], task: string | null): string {
  const names = [...new Set(approvers.map((approver) => doerInWords(policy, approver)))];
  const how = names.length === 0 ? "self-activated" : `approved by ${joinWords(names)}`;
  return task === null ? how : `${how} for ${task}`;
}

/** "until 2 Mar 2026, 18:00 UTC", with its start if that is still to come. */
export function spanInWords(policy: Policy, { from, until }: Period, now: number): string {
  const { timezone } = settingsOf(policy);
  const start = from && Date.parse(from) > now && `from ${formatTime(from, timezone)}`;
  return [start, until && `until ${formatTime(until, timezone)}`].filter(Boolean).join(" ");
}
