import { z } from "zod";
import { runPolicyTest } from "../../analysis/simulation/policy-tests";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { TEST_RESULT } from "../schemas/access";

/** The policy's tests, each with its outcome. */
export const listTestResults = defineOperation({
  permission: "policy.read",
  input: z.object({ ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(TEST_RESULT).extend(READ_AT),
  async work(context, input) {
    const { engine, revision, at } = await openView(context, input);
    const page = pageOfUnsorted(input, engine.policy.test.values(), ({ name }) => name);
    return { revision, ...mapItems(page, (test) => runPolicyTest(engine, test, at)) };
  },
});
