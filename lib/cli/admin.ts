import { RECOVERY_HOURS } from "../auth/password-standing";
import { resetPassword } from "../operations/credentials/reset-password";
import { withContext } from "./context";
import { EXIT, printJson, printLines } from "./files";

export async function printNewPassword(address: string, { json }: { json?: boolean }): Promise<number> {
  const { email, password, disabled, isUnlinked, usesSingleSignOn } = await withContext((context) =>
    resetPassword(context, { email: address }),
  );
  console.error(`${email} is signed out everywhere${disabled ? ", and is still disabled" : ""}.`);
  if (isUnlinked) console.error("Its user was disabled or deleted. It is now linked to no user, and can sign in.");
  console.error(
    usesSingleSignOn
      ? `The account uses single sign-on, so while that is set up, this password works for ${RECOVERY_HOURS} hours, or until it next signs in that way.`
      : `If password sign-in is off, this password works for ${RECOVERY_HOURS} hours.`,
  );
  console.error("The new password is:");
  await (json ? printJson({ email, password }) : printLines([password]));
  return EXIT.done;
}
