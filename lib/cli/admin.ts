import { randomBytes } from "node:crypto";
import { normalEmail, setPassword } from "../auth/accounts";
import { unlockAccount } from "../auth/throttle";
import { Refusal } from "../base/refusal";
import { quote } from "../base/text/phrases";
import { EXIT, printJson, printLines } from "./files";
import { COMMAND_LINE, withStore } from "./with-store";

export async function resetPassword(address: string, options: { json?: boolean }): Promise<number> {
  const email = normalEmail(address);
  const password = randomBytes(15).toString("base64url");
  await withStore(async ({ db }) => {
    const account = await db.account.findUnique({ where: { email } });
    if (!account) throw new Refusal("not_found", `There is no account ${quote(email)}.`);
    await setPassword(db, COMMAND_LINE, account.id, password);
    await unlockAccount(db, email);
    console.error(
      `${email} is signed out everywhere${account.disabled ? ", and is still disabled" : ""}. The new password is:`,
    );
  });
  await (options.json ? printJson({ email, password }) : printLines([password]));
  return EXIT.done;
}
