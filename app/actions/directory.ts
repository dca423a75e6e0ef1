"use server";

import { runAction } from "@/lib/console/adapters";
import { handOverRole as handOver } from "@/lib/operations/directory/hand-over-role";

export async function handOverRole(role: string) {
  return runAction(handOver, { role });
}
