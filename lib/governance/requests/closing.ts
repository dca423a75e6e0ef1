import { quote, someInWords } from "../../base/text/phrases";
import type { Act } from "../../store/acts";
import { advanceRequest, type NewEvent } from "../../store/requests/events";
import { periodOfGrant, type AccessRequest } from "../../store/requests/records";

const MOST_NAMED = 5;

export interface Closing {
  request: AccessRequest;
  event: NewEvent;
}

/** Closes requests, and in one commit takes away the periods that they added. The cause is a sentence for the log. */
export function closingOf(closings: Closing[], cause: string): Omit<Act<unknown>, "result"> {
  const grants = closings
    .map(({ request }) => request)
    .filter(({ status, isUserGone, isRoleGone }) => status === "approved" && !isUserGone && !isRoleGone);
  const first = grants.slice(0, MOST_NAMED).map(({ role, user }) => `${quote(role)} for ${quote(user)}`);
  return {
    revision: {
      action: "grant.end",
      note: `${cause} It ends ${someInWords({ first, total: grants.length })}.`,
      edits: grants.map((request) => ({ role: request.role, user: request.user, remove: periodOfGrant(request) })),
    },
    async record(transaction) {
      for (const { request, event } of closings) await advanceRequest(transaction, request, event);
    },
  };
}
