import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { summarizeReplay } from "@/lib/operations/drafts/summarize-replay";

export const POST = consoleRoute(summarizeReplay, ({ context, query }) =>
  jobResponse((watch) => summarizeReplay({ ...context, watch }, { id: query.get("draft") ?? "" })),
);
