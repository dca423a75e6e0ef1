"use server";

import { runAction } from "@/lib/console/adapters";
import { createKey } from "@/lib/operations/credentials/create-key";
import { revokeKey as revoke } from "@/lib/operations/credentials/revoke-key";

export async function makeKey(name: string, scopes: string[], expiresAt: string | undefined) {
  return runAction(createKey, { name, scopes, expiresAt: expiresAt || undefined });
}

export async function revokeKey(id: string) {
  return runAction(revoke, { id });
}
