"use server";

import { createFirstAdministrator } from "@/lib/auth/accounts";
import { sameSecret } from "@/lib/auth/tokens";
import { Refusal } from "@/lib/base/refusal";
import { attempt } from "@/lib/console/guarded";
import { getRuntime } from "@/lib/console/runtime";

/** The one action that needs no sign-in. It needs the token that the server printed, and works only once. */
export async function completeSetup(token: string, name: string, email: string, password: string) {
  return attempt(async () => {
    const { store, setupToken } = getRuntime();
    if (!sameSecret(String(token), setupToken))
      throw new Refusal("forbidden", "This set-up link is not valid. Use the one that the server printed last.");
    await createFirstAdministrator(store.db, { name: String(name), email: String(email), password: String(password) });
  });
}
