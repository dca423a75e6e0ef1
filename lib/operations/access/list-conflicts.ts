import { z } from "zod";
import { currentConflicts } from "../../analysis/conflicts/conflicts";
import { joinKey } from "../../policy/model";
import { defineOperation } from "../kit/operation";
import { PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { CONFLICT } from "../schemas/access";

/** Users who break an assignment constraint, with the path to each role. */
export const listConflicts = defineOperation({
  permission: "policy.read",
  input: z.object({ ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(CONFLICT).extend(READ_AT),
  async work(context, input) {
    const { engine, revision, at } = await openView(context, input);
    const conflicts = currentConflicts(engine, at);
    return { revision, ...pageOfUnsorted(input, conflicts, ({ user, constraint }) => joinKey(user, constraint)) };
  },
});
