import { z } from "zod";
import { roleOfRequest } from "../../governance/requests/standing";
import { isOwner } from "../../policy/requestable";
import { readRequests } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { FOR_A_PAGE, openVisit } from "./visit";

const MOST_DECIDED = 10;

/** What waits for me, the self-activations of my roles that are in force, and what I decided last. */
export const listApprovals = defineOperation({
  permission: "portal.read",
  input: z.object({}),
  output: FOR_A_PAGE,
  async work(context) {
    const { db, engine, person, now, readWaiting, viewOf } = await openVisit(context);
    const activated = (await readRequests(db, { status: "approved", isSelfActivated: true }, now)).filter(
      (request) => isOwner(roleOfRequest(engine, request), person.user) && request.user !== person.user,
    );
    const decided = await readRequests(db, { decidedBy: person.account ?? "" }, now, { take: MOST_DECIDED });
    return {
      waiting: (await readWaiting()).map(viewOf),
      activated: activated.map(viewOf),
      decided: decided.map(viewOf),
    };
  },
});
