import { z } from "zod";
import { countRequests, readRequests, type RequestRecord } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema, type ListPage } from "../kit/paging";
import { ACCESS_REQUEST, type RequestView } from "../schemas/requests";
import { openVisit } from "./visit";

/** Newest first. */
export const listOwnRequests = defineOperation({
  permission: "portal.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(ACCESS_REQUEST),
  async work(context, paging): Promise<ListPage<RequestView>> {
    const { db, person, now, viewOf } = await openVisit(context);
    const { user } = person;
    if (user === undefined) return { items: [] };
    const page = await pageOfStored<RequestRecord>(paging, {
      read: (range) => readRequests(db, { user }, now, range),
      keyOf: ({ id }) => id,
      count: () => countRequests(db, { user }, now),
    });
    return mapItems(page, viewOf);
  },
});
