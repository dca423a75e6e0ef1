import { quote } from "../../base/text/phrases";
import { changeOf } from "../../policy/changes";
import { OVERTAKEN, type DirectoryWrite } from "../../store/directory/commit";
import { findUserRecord, sentOf, updateUserRecord } from "../../store/directory/users";
import type { Store } from "../../store/store";
import { write, type WritingContext } from "./kit";
import { requireUserRecord, userNameOf } from "./user-records";

async function workOut(store: Store, id: string): Promise<DirectoryWrite | undefined> {
  const record = await requireUserRecord(store, id);
  const user = store.live.engine.policy.user.get(record.userId);
  if (!user) throw OVERTAKEN;
  const sent = sentOf(record);
  if (user.disabled && sent.active === false) return undefined;
  return {
    action: "directory.user.deactivate",
    note: `Deactivated ${quote(userNameOf(record))}.`,
    isUrgent: true,
    plan(policy) {
      if (policy.user.get(user.id) !== user) throw OVERTAKEN;
      return { changes: [changeOf("user", user, { ...user, disabled: true })] };
    },
    isCurrent: async (transaction) => (await findUserRecord(transaction, id))?.version === record.version,
    record: (transaction, revision) =>
      updateUserRecord(transaction, {
        ...record,
        sent: { ...sent, active: false },
        disabledIn: revision ?? record.disabledIn,
      }),
  };
}

/** It is a withdrawal and nothing more, so it goes ahead of every other change. */
export async function deactivateUser(context: WritingContext, id: string): Promise<void> {
  await write(context, () => workOut(context.store, id));
}
