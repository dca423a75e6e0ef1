import type { PasswordStanding, SignInMethods } from "../auth/password-standing";
import { capitalize, joinWords } from "../base/text/phrases";
import { formatTime } from "../policy/time-words";

/** What would let an account in now, under the server's settings. */
export function waysInWords(
  { usesSingleSignOn, password }: { usesSingleSignOn: boolean; password?: PasswordStanding },
  methods: SignInMethods,
  zone: string,
): string {
  const ways = [];
  if (usesSingleSignOn && methods !== "passwords") ways.push("single sign-on");
  if (password?.kind === "lasting") ways.push("a password");
  if (password?.kind === "recovery") ways.push(`a recovery password until ${formatTime(password.endsAt, zone)}`);
  if (ways.length > 0) return capitalize(joinWords(ways, "or"));
  return usesSingleSignOn ? "Nothing: single sign-on is not set up" : "Nothing, until single sign-on links it";
}
