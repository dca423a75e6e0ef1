import { needsSetUp } from "../../auth/accounts";
import { SET_UP } from "../../auth/principal";
import { isRefusal, Refusal } from "../../base/refusal";
import { createFirstAdministrator } from "../../operations/credentials/create-first-administrator";
import type { Service } from "../../operations/kit/operation";
import type { Store } from "../../store/store";
import type { Settings } from "../settings";

export async function makeFirstAdministrator(service: Service, { firstAdministrator }: Settings): Promise<void> {
  if (!firstAdministrator || !(await needsSetUp(service.store))) return;
  try {
    await createFirstAdministrator({ ...service, principal: SET_UP }, { ...firstAdministrator, name: "Administrator" });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // Being forbidden means that another server has just made it.
    if (error.kind === "invalid")
      throw new Refusal("invalid", `FA_RBAC_ADMIN_${String(error.details.field).toUpperCase()}: ${error.message}`);
  }
}

/** Whether to print the set-up link. With passwords off, the first administrator comes by single sign-on. */
export async function needsInvitation(store: Store, { oidc }: Settings): Promise<boolean> {
  return oidc?.allowsPasswords !== false && (await needsSetUp(store));
}
