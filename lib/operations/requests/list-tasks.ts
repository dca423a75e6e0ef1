import { z } from "zod";
import { groupBy } from "../../base/collections";
import { compareText } from "../../base/text/unicode";
import { readRequests } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfSorted, pageSchema } from "../kit/paging";
import { ACCESS_REQUEST } from "../schemas/requests";
import { openRequests } from "./present";

const OPEN_TASK = z
  .object({ task: z.string(), requests: z.array(ACCESS_REQUEST).describe("Those that are pending or approved.") })
  .meta({ id: "OpenTask" });

/** The tasks under which something is granted or pending. */
export const listTasks = defineOperation({
  permission: "requests.read",
  input: z.object(PAGE_INPUT),
  output: pageSchema(OPEN_TASK),
  async work({ store }, paging) {
    const open = await readRequests(store.searches, { status: "open" }, Date.now());
    const tasks = groupBy(open, ({ task }) => task ?? "");
    tasks.delete("");
    const { viewOf } = await openRequests(store);
    const page = pageOfSorted(
      paging,
      [...tasks].sort(([one], [other]) => compareText(one, other)),
      ([task]) => task,
    );
    return mapItems(page, ([task, requests]) => ({ task, requests: requests.map(viewOf) }));
  },
});
