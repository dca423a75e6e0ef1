"use server";

import { runAction } from "@/lib/console/adapters";
import { clientAddressOfRequest, signInMethods } from "@/lib/console/viewer";
import { changePassword } from "@/lib/operations/credentials/change-password";
import { createAccount } from "@/lib/operations/credentials/create-account";
import { deleteAccount } from "@/lib/operations/credentials/delete-account";
import { updateAccount } from "@/lib/operations/credentials/update-account";

export async function addAccount(name: string, email: string, role: string, password: string, user?: string | null) {
  return runAction(createAccount, { name, email, role, password, user });
}

export async function changeAccount(id: string, role: string, disabled: boolean, user?: string | null) {
  return runAction(updateAccount, { id, role, disabled, user });
}

export async function removeAccount(id: string) {
  return runAction(deleteAccount, { id });
}

export async function changeOwnPassword(current: string, password: string) {
  const address = await clientAddressOfRequest();
  return runAction(changePassword, { current, password, address, methods: signInMethods() });
}
