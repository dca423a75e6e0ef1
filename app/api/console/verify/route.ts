import { consoleRoute } from "@/lib/console/adapters";
import { jobResponse } from "@/lib/console/jobs";
import { verifyHistory } from "@/lib/operations/history/verify-history";

export const POST = consoleRoute(verifyHistory, ({ context, query }) =>
  jobResponse((watch) => verifyHistory({ ...context, watch }, { head: query.get("head") ?? undefined })),
);
