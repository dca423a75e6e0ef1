import { consoleRoute } from "@/lib/console/adapters";
import { parseSimulatorQuery, suppositionOf } from "@/lib/console/simulator/query";
import { submitChange } from "@/lib/console/submission";
import { keepSupposition } from "@/lib/operations/policy/keep-supposition";

export const POST = consoleRoute(keepSupposition, (call) => {
  const query = parseSimulatorQuery(call.query);
  return submitChange(call, keepSupposition, {
    user: query.user,
    object: { type: query.type, id: query.object },
    suppositionIn: (vocabulary) => suppositionOf(query, vocabulary),
  });
});
