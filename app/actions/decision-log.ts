"use server";

import { runAction } from "@/lib/console/adapters";
import { configureDecisionLog as configure } from "@/lib/operations/decisions/configure-decision-log";

export async function configureDecisionLog(enabled: boolean, retentionDays: number) {
  return runAction(configure, { enabled, retentionDays });
}
