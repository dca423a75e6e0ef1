import { z } from "zod";
import { readRequests } from "../../store/decision-records";
import { encodeCursor } from "../kit/cursor";
import { defineOperation } from "../kit/operation";
import { pageSchema } from "../kit/paging";
import { browseDecisions, DECISION_SUMMARY } from "./browse-decisions";

const LOGGED_DECISION = DECISION_SUMMARY.extend({
  request: z.string().describe("The JSON text that was decided."),
}).meta({ id: "LoggedDecision" });

/** Logged decisions, newest first. A page of very long requests ends early, and its cursor leads on. */
export const listDecisions = defineOperation({
  permission: "decisions.read",
  input: browseDecisions.input,
  output: pageSchema(LOGGED_DECISION),
  async work(context, input) {
    const page = await browseDecisions(context, input);
    const requests = await readRequests(
      context.store.searches,
      page.items.map(({ id }) => BigInt(id)),
    );
    const items = page.items.flatMap((item) => {
      const request = requests.get(BigInt(item.id));
      return request === undefined ? [] : { ...item, request };
    });
    const last = items.length < page.items.length ? items.at(-1) : undefined;
    return { items, nextCursor: last ? encodeCursor([last.id]) : page.nextCursor };
  },
});
