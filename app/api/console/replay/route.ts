import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { summarizeReplay } from "@/lib/console/replay";

export const POST = guardedRoute("read", async ({ url }) =>
  jobResponse((watch) => summarizeReplay(new URL(url).searchParams.get("draft") ?? "", watch)),
);
