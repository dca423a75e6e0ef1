import { z } from "zod";
import { countRequests, readRequests, type RequestRecord } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema } from "../kit/paging";
import { searchText } from "../schemas/basics";
import { ACCESS_REQUEST, requestStatus } from "../schemas/requests";
import { openRequests } from "./present";

/** Newest first. */
export const listRequests = defineOperation({
  permission: "requests.read",
  input: z.object({
    status: z
      .enum([...requestStatus.options, "open"])
      .optional()
      .describe("`open` is pending or approved."),
    user: searchText.optional(),
    role: searchText.optional(),
    task: searchText.optional(),
    search: searchText.optional().describe("Text in the user's id, the role, the task or the reason."),
    ...PAGE_INPUT,
  }),
  output: pageSchema(ACCESS_REQUEST),
  async work({ store }, input) {
    const now = Date.now();
    const page = await pageOfStored<RequestRecord>(input, {
      keyOf: ({ id }) => id,
      read: (range) => readRequests(store.searches, input, now, range),
      count: (isFiltered) => countRequests(store.searches, isFiltered ? input : {}, now),
    });
    return mapItems(page, (await openRequests(store)).viewOf);
  },
});
