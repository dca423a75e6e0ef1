import { summarizeReplay } from "@/lib/api/replay";
import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { getRuntime } from "@/lib/console/runtime";

export const POST = guardedRoute("read", async ({ url }) =>
  jobResponse((watch) => summarizeReplay(getRuntime(), new URL(url).searchParams.get("draft") ?? "", watch)),
);
