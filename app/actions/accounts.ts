"use server";

import { headers } from "next/headers";
import { actorOf, createAccount, deleteAccount, setPassword, updateAccount } from "@/lib/auth/accounts";
import { readConsoleRole } from "@/lib/auth/rights";
import { checkCredentials } from "@/lib/auth/sign-in";
import { Refusal } from "@/lib/base/refusal";
import { guardedAction } from "@/lib/console/guarded";
import { CLIENT_ADDRESS_HEADER, getRuntime } from "@/lib/console/runtime";

export async function addAccount(name: string, email: string, role: string, password: string) {
  return guardedAction("change", async (viewer) => {
    await createAccount(getRuntime().store.db, actorOf(viewer), {
      name: String(name),
      email: String(email),
      role: readConsoleRole(role),
      password: String(password),
    });
  });
}

export async function changeAccount(id: string, role: string, disabled: boolean) {
  return guardedAction("change", (viewer) =>
    updateAccount(getRuntime().store.db, actorOf(viewer), String(id), {
      role: readConsoleRole(role),
      disabled: disabled === true,
    }),
  );
}

export async function removeAccount(id: string) {
  return guardedAction("change", (viewer) => deleteAccount(getRuntime().store.db, actorOf(viewer), String(id)));
}

export async function changeOwnPassword(current: string, password: string) {
  return guardedAction("read", async (viewer) => {
    const { db } = getRuntime().store;
    const checked = await checkCredentials(db, {
      email: viewer.email,
      password: String(current),
      address: (await headers()).get(CLIENT_ADDRESS_HEADER)!,
    });
    if (typeof checked === "string") {
      throw new Refusal(
        "invalid",
        checked === "throttled" ? "Too many attempts. Wait, then try again." : "This is not your current password.",
        { field: "current" },
      );
    }
    await setPassword(db, actorOf(viewer, "read"), viewer.id, String(password), viewer.signInId);
  });
}
