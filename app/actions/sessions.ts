"use server";

import { guardedAction } from "@/lib/console/guarded";
import { getRuntime } from "@/lib/console/runtime";

export async function openSession(user: string, roles: string[]) {
  return guardedAction(
    "change",
    async () => void (await getRuntime().store.sessions.open(String(user), Array.from(roles, String))),
  );
}

export async function changeSessionRoles(id: string, roles: string[]) {
  return guardedAction(
    "change",
    async () => void (await getRuntime().store.sessions.changeRoles(id, () => Array.from(roles, String))),
  );
}

export async function endSession(id: string) {
  return guardedAction("change", () => getRuntime().store.sessions.end(id));
}
