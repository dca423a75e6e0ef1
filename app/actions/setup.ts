"use server";

import { SET_UP } from "@/lib/auth/principal";
import { sameSecret } from "@/lib/auth/tokens";
import { Refusal } from "@/lib/base/refusal";
import { attempt } from "@/lib/console/adapters";
import { getRuntime } from "@/lib/console/runtime";
import { signInMethods } from "@/lib/console/viewer";
import { createFirstAdministrator } from "@/lib/operations/credentials/create-first-administrator";

/** The one action that needs no sign-in. It needs the token that the server printed, and works only once. */
export async function completeSetup(token: string, name: string, email: string, password: string) {
  return attempt(async () => {
    const runtime = getRuntime();
    if (signInMethods() === "single-sign-on")
      throw new Refusal("forbidden", "Password sign-in is off. The first administrator comes in by single sign-on.");
    if (!sameSecret(String(token), runtime.setupToken))
      throw new Refusal("forbidden", "This set-up link is not valid. Use the one that the server printed last.");
    await createFirstAdministrator({ ...runtime, principal: SET_UP }, { name, email, password });
  });
}
