"use server";

import { actorOf } from "@/lib/auth/accounts";
import { guardedAction } from "@/lib/console/guarded";
import { getRuntime } from "@/lib/console/runtime";

export async function makeKey(name: string, scopes: string[], expiresAt: string | undefined) {
  return guardedAction("change", (viewer) =>
    getRuntime().keys.create(actorOf(viewer), {
      name: String(name),
      scopes: Array.from(scopes, String),
      expiresAt: expiresAt ? new Date(expiresAt) : undefined,
    }),
  );
}

export async function revokeKey(id: string) {
  return guardedAction("change", (viewer) => getRuntime().keys.revoke(actorOf(viewer), String(id)));
}
