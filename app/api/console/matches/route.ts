import { consoleRoute } from "@/lib/console/adapters";
import { openRequestedModel, steadyEngine } from "@/lib/console/model";
import { findRuleMatchesInSteps, RULE_QUESTION } from "@/lib/console/rule-matches";
import { readUpload } from "@/lib/console/uploads";
import { parseJsonBody } from "@/lib/http/json";
import { inSlices } from "@/lib/jobs/slices";
import { parseInput } from "@/lib/operations/kit/parse-input";
import { openView } from "@/lib/operations/policy/open-view";
import { LIMITS } from "@/lib/policy/limits";

// It changes nothing. It is a POST because a rule can be too long for a URL.
export const POST = consoleRoute(openView, async ({ context, request }) => {
  const question = parseInput(RULE_QUESTION, parseJsonBody(await readUpload(request, LIMITS.requestBytes)));
  const engine = await steadyEngine(await openRequestedModel(context));
  return inSlices(findRuleMatchesInSteps(engine, question), { signal: request.signal });
});
