import { consoleRoute } from "@/lib/console/adapters";
import { submitChange } from "@/lib/console/submission";
import { readUpload } from "@/lib/console/uploads";
import { parseJsonBody } from "@/lib/http/json";
import { configureDirectory, DIRECTORY_CHANGE } from "@/lib/operations/directory/configure-directory";
import { parseInput } from "@/lib/operations/kit/parse-input";
import { LIMITS } from "@/lib/policy/limits";

export const POST = consoleRoute(configureDirectory, async (call) => {
  const change = parseJsonBody(await readUpload(call.request, LIMITS.requestBytes));
  return submitChange(call, configureDirectory, parseInput(DIRECTORY_CHANGE, change));
});
