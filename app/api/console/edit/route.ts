import { consoleRoute } from "@/lib/console/adapters";
import { parseJsonUpload } from "@/lib/console/json-upload";
import { submitChange } from "@/lib/console/submission";
import { readChangeUpload } from "@/lib/console/uploads";
import { editPolicy } from "@/lib/operations/policy/edit-policy";
import { readEdit } from "@/lib/operations/schemas/edit";

export const POST = consoleRoute(editPolicy, async (call) => {
  const edit = readEdit(parseJsonUpload(await readChangeUpload(call)));
  return submitChange(call, editPolicy, { edit });
});
