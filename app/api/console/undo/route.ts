import { consoleRoute } from "@/lib/console/adapters";
import { submitChange } from "@/lib/console/submission";
import { undoRevision } from "@/lib/operations/history/undo-revision";

export const POST = consoleRoute(undoRevision, (call) =>
  submitChange(call, undoRevision, { revision: call.query.get("revision") ?? "" }),
);
