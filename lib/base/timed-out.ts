import { Refusal } from "./refusal";
import { count } from "./text/phrases";

/** The code of the problem document. It is also the error's digest, which is all that Next lets the browser see of it. */
export const TIMED_OUT = "timed_out";

export const TIMED_OUT_ADVICE = "Narrow it, for example to fewer days, or try again when the server is less busy.";

export function searchTimedOut(seconds: number): Refusal {
  const message = `This search took more than ${count(seconds, "second")}, and was stopped. ${TIMED_OUT_ADVICE}`;
  return Object.assign(new Refusal("unavailable", message, { code: TIMED_OUT }), { digest: TIMED_OUT });
}
