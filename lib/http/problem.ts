import { STATUS_CODES } from "node:http";
import { isRefusal, type RefusalKind } from "../base/refusal";
import { count } from "../base/text/phrases";
import { TIMED_OUT } from "../base/timed-out";
import { formatProblem, isPolicyError } from "../policy/problems";
import { isDatabaseAway, whyWritesAreRefused } from "../store/absence";

const STATUS: Record<RefusalKind, number> = {
  unreadable: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  constraint: 409,
  guards: 409,
  rename: 409,
  not_held: 409,
  clash: 409,
  cancelled: 409,
  stale: 412,
  too_large: 413,
  invalid: 422,
  unavailable: 503,
};

/** An RFC 9457 problem document. */
export interface ProblemDocument {
  type: "about:blank";
  title: string;
  status: number;
  detail: string;
  [extension: string]: unknown;
}

export function problemDocument(status: number, detail: string, extensions?: object): ProblemDocument {
  return { type: "about:blank", title: STATUS_CODES[status] ?? "Error", status, detail, ...extensions };
}

/** What went wrong inside stays in the server's log. */
export function problemOf(error: unknown, reportFault: (error: unknown) => void): ProblemDocument {
  if (isRefusal(error))
    return problemDocument(STATUS[error.kind], error.message, { code: error.kind, ...error.details });
  if (isPolicyError(error)) {
    const { kind, problems } = error;
    const [first = { path: "", message: error.message }, ...others] = problems;
    const more = others.length > 0 ? ` (and ${count(others.length, "more problem")})` : "";
    return problemDocument(STATUS[kind], formatProblem(first) + more, { code: kind, errors: problems });
  }
  reportFault(error);
  if (isDatabaseAway(error))
    return problemDocument(503, "The database cannot be reached. Try again shortly.", { code: "unavailable" });
  const cause = whyWritesAreRefused(error);
  if (cause) return problemDocument(503, `${cause}, so nothing can be stored.`, { code: "unwritable" });
  return problemDocument(500, "The server could not finish this request. Its log has the cause.", { code: "fault" });
}

export function headersFor({ status, code }: ProblemDocument): Record<string, string> {
  if (status === 401) return { "WWW-Authenticate": 'Bearer realm="fa-rbac"' };
  // The same search would only take as long again.
  return status === 503 && code !== TIMED_OUT ? { "Retry-After": "1" } : {};
}
