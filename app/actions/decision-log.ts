"use server";

import { actorOf } from "@/lib/auth/accounts";
import { guardedAction } from "@/lib/console/guarded";
import { getRuntime } from "@/lib/console/runtime";

export async function configureDecisionLog(enabled: boolean, retentionDays: number) {
  return guardedAction("change", (viewer) =>
    getRuntime().decisions.configure(actorOf(viewer), { enabled: enabled === true, retentionDays }),
  );
}
