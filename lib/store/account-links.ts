// What a change to the policy does to the accounts that are linked to its users. Call it under the log's lock.
import { chunksOf, mustGet } from "../base/collections";
import { quote } from "../base/text/phrases";
import { logAccount, writeAccount, type Account } from "./accounts";
import { KEYS_A_QUERY, type Transaction } from "./database";
import type { Followed } from "./followed";
import type { Actor } from "./log";
import { removeSignInsOf } from "./sign-ins";

export async function readAccountsOfUsers(db: Transaction, users: Iterable<string>): Promise<Account[]> {
  const accounts: Account[] = [];
  for (const ids of chunksOf(users, KEYS_A_QUERY))
    accounts.push(...(await db.account.findMany({ where: { userId: { in: ids } } })));
  return accounts;
}

async function unlink(transaction: Transaction, actor: Actor, before: Account): Promise<void> {
  const hasLostUser = !before.disabled;
  const after = await writeAccount(transaction, before.id, { userId: null, disabled: true, hasLostUser });
  await removeSignInsOf(transaction, before.id);
  const note = `Its user ${quote(before.userId ?? "")} was deleted.`;
  await logAccount(transaction, actor, "account.update", before, after, note);
}

export async function followInAccounts(transaction: Transaction, actor: Actor, { users, disabled }: Followed) {
  for (const account of await readAccountsOfUsers(transaction, users.gone)) await unlink(transaction, actor, account);

  // Two users may swap their ids, and no two accounts may have one at any moment.
  const moving = await readAccountsOfUsers(transaction, users.moved.keys());
  for (const { id } of moving) await writeAccount(transaction, id, { userId: null });
  for (const { id, userId } of moving)
    await writeAccount(transaction, id, { userId: mustGet(users.moved, userId ?? "") });

  for (const { id } of await readAccountsOfUsers(transaction, disabled)) await removeSignInsOf(transaction, id);
}
