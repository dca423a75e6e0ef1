import { resetPassword } from "../operations/credentials/reset-password";
import { withContext } from "./context";
import { EXIT, printJson, printLines } from "./files";

export async function printNewPassword(address: string, { json }: { json?: boolean }): Promise<number> {
  const { email, password, disabled } = await withContext((context) => resetPassword(context, { email: address }));
  console.error(`${email} is signed out everywhere${disabled ? ", and is still disabled" : ""}. The new password is:`);
  await (json ? printJson({ email, password }) : printLines([password]));
  return EXIT.done;
}
