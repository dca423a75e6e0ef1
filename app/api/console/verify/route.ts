import { guardedRoute } from "@/lib/console/guarded";
import { jobResponse } from "@/lib/console/jobs";
import { getRuntime } from "@/lib/console/runtime";
import { verifyLog } from "@/lib/store/verify";

export const POST = guardedRoute("readHistory", async ({ url }) =>
  jobResponse((watch) => verifyLog(getRuntime().store.db, new URL(url).searchParams.get("head") ?? undefined, watch)),
);
