import { consoleRoute } from "@/lib/console/adapters";
import { submitChange } from "@/lib/console/submission";
import { publishDraft } from "@/lib/operations/drafts/publish-draft";

export const POST = consoleRoute(publishDraft, (call) =>
  submitChange(call, publishDraft, { id: call.query.get("id") ?? "" }),
);
