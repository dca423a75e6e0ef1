import { looksLikeDate } from "./dates";
import { fold, words } from "./headers";
import { parseBooleanWord } from "./yes-no";

const IN_HEADER = new RegExp(
  words(
    "password passwd passwort kennwort passphrase passcode pwd apikey privatekey secretkey accesskey recoverycode",
    "backupcode securityanswer recoveryanswer nthash lmhash 비밀번호 비번 패스워드 암호 パスワード 暗証番号 密码 密碼 口令",
    "contraseña motdepasse wachtwoord senha пароль",
  ).join("|"),
);
/** Short ones count only as words of their own: a secretary is no secret. */
const AS_A_WORD = /\b(secrets?|tokens?|pw|pass|pin|otp|totp|salt)$/;
/** "PasswordLastSet" and "badPwdCount" tell about a password, and hold none. */
const ABOUT_ONE = /(lastset|changed|count|time|timestamp|date|age|policy|policies|expires|expired|expiry)$/;
const IN_VALUE =
  /^(\$(2[abxy]|argon2\w+|scrypt|pbkdf2[\w-]*|[156y])\$|pbkdf2[_:]|\{(S?SHA\d*|S?MD5|CRYPT)\}|-----BEGIN [A-Z ]*PRIVATE|eyJ[\w-]+\.eyJ|AKIA[A-Z\d]{16}|gh[pousr]_\w{30}|[sr]k_live_|xox[abps]-)/;
const IN_A_NOTE = /\b(password|passwd|pwd) ?[:=] ?\S/i;

/** By its header or by some of its values. A column of nothing but yes and no holds none. */
export function looksLikeSecret(header: string, samples: string[]): boolean {
  if (samples.some((sample) => IN_VALUE.test(sample) || IN_A_NOTE.test(sample))) return true;
  const spaced = header
    .slice(0, 100)
    .replace(/(?<=[a-z])(?=[A-Z])|[^\p{L}]+/gu, " ")
    .trim()
    .toLowerCase();
  if (ABOUT_ONE.test(fold(header)) || !(IN_HEADER.test(fold(header)) || AS_A_WORD.test(spaced))) return false;
  // Schools give birth dates as first passwords.
  const mayHoldDates = fold(header).split(IN_HEADER).at(-1) !== "";
  const isHarmless = (sample: string) =>
    parseBooleanWord(sample) !== undefined || (mayHoldDates && looksLikeDate(sample));
  return samples.length === 0 || !samples.every(isHarmless);
}
