"use server";

import { runAction } from "@/lib/console/adapters";
import { changeSessionRoles as changeRoles } from "@/lib/operations/sessions/change-session-roles";
import { endSession as end } from "@/lib/operations/sessions/end-session";
import { openSession as open } from "@/lib/operations/sessions/open-session";

export async function openSession(user: string, roles: string[]) {
  return runAction(open, { user, roles });
}

export async function changeSessionRoles(id: string, roles: string[]) {
  return runAction(changeRoles, { id, roles });
}

export async function endSession(id: string) {
  return runAction(end, { id });
}
