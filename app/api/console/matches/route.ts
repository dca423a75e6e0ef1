import { consoleRoute } from "@/lib/console/adapters";
import { openRequestedModel } from "@/lib/console/model";
import { RULE_QUESTION, ruleMatches } from "@/lib/console/rule-matches";
import { readUpload } from "@/lib/console/uploads";
import { parseJsonBody } from "@/lib/http/json";
import { parseInput } from "@/lib/operations/kit/parse-input";
import { openView } from "@/lib/operations/policy/open-view";
import { LIMITS } from "@/lib/policy/limits";

// It changes nothing. It is a POST because a rule can be too long for a URL.
export const POST = consoleRoute(openView, async ({ context, request }) => {
  const model = await openRequestedModel(context);
  const { layer, rule, types, user } = parseInput(
    RULE_QUESTION,
    parseJsonBody(await readUpload(request, LIMITS.requestBytes)),
  );
  return ruleMatches(model, layer, rule, types, user);
});
