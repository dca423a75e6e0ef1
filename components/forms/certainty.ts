import type { ProblemDocument } from "@/lib/http/problem";

/** A refusal changes nothing. After a failure, the answer may be all that was lost. */
export function surelyChangedNothing({ status, code }: ProblemDocument): boolean {
  return (status >= 400 && status < 500) || code === "unwritable";
}
