import { isRecord } from "../../base/json";
import { XLSX_MEDIA_TYPE } from "../../base/media-types";
import { messageOf } from "../../base/text/phrases";
import { AccessError, isAccessError, unexpectedAnswer } from "./access-error";

export interface ConnectionOptions {
  /** Such as http://127.0.0.1:3000. */
  url: string;
  /** An API key. */
  key: string;
  /** Milliseconds for each try at a decision or a filter. The default is 2,000. */
  timeout?: number;
  /** How often a read is tried again. The default is 2. A write never is. */
  retries?: number;
  /** In place of the global one. */
  fetch?: typeof fetch;
}

export interface Call {
  method: string;
  path: string;
  body?: string;
  headers?: Record<string, string>;
  timeout?: number;
  isWrite?: boolean;
}

export interface Answer {
  status: number;
  /** JSON is parsed, YAML is text, and a workbook is bytes. */
  body: unknown;
  headers: Headers;
  /** Zero where the answer names none. */
  revision: number;
}

const DEFAULTS = { timeout: 2000, retries: 2 };
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;

const isPassing = (status: number) => status === 408 || status === 429 || (status >= 502 && status <= 504);

function baseOf(url: unknown): string {
  const parsed = URL.canParse(String(url)) ? new URL(String(url)) : undefined;
  if (parsed && /^https?:$/.test(parsed.protocol) && !parsed.username && !parsed.password && !parsed.search)
    return parsed.origin + parsed.pathname.replace(/\/+$/, "");
  throw new TypeError("url must be the server's address, such as http://127.0.0.1:3000.");
}

/** One server and one key. It remembers the revision of the last write, and asks for nothing older. */
export class Connection {
  private revision = 0;
  private readonly base: string;
  private readonly timeout: number;
  private readonly retries: number;
  private readonly send: typeof fetch;
  // Truly private, so that logging a client does not print its key.
  readonly #authorization: string;

  constructor({ url, key, timeout = DEFAULTS.timeout, retries = DEFAULTS.retries, ...options }: ConnectionOptions) {
    if (typeof key !== "string" || !/^[ -~]+$/.test(key.trim())) throw new TypeError("key must be an API key.");
    if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT)) throw new TypeError("timeout must be a number of milliseconds.");
    if (!Number.isSafeInteger(retries) || retries < 0)
      throw new TypeError("retries must be a whole number, from 0 up.");
    this.base = baseOf(url);
    this.timeout = timeout;
    this.retries = retries;
    this.send = (...given) => (options.fetch ?? fetch)(...given);
    this.#authorization = `Bearer ${key.trim()}`;
  }

  requireRevision(revision: number): void {
    if (revision > this.revision) this.revision = revision;
  }

  /** A repeated write could undo what someone else did between the two, so only a read is tried again. */
  async call(call: Call): Promise<Answer> {
    for (let tries = 0; ; tries++) {
      const isLast = call.isWrite || tries >= this.retries;
      let pause = Math.min(LONGEST_PAUSE, FIRST_PAUSE * 2 ** tries) * (0.5 + Math.random() / 2);
      try {
        const answer = await this.tryOnce(call);
        const isDone = answer.status >= 200 && answer.status < 300;
        if (isDone && call.isWrite) this.requireRevision(answer.revision);
        if (isDone) return answer;
        if (isLast || !isPassing(answer.status)) throw errorOf(answer);
        pause += Math.min(LONGEST_PAUSE, Math.max(0, Number(answer.headers.get("Retry-After")) * 1000 || 0));
      } catch (error) {
        if (isAccessError(error)) throw error;
        if (isLast) throw this.unreachable(error, call);
      }
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }

  private async tryOnce({ method, path, body, headers, timeout = this.timeout }: Call): Promise<Answer> {
    const abort = new AbortController();
    const timer = setTimeout(() => abort.abort(new Error(`no answer came within ${timeout} ms`)), timeout);
    try {
      const response = await this.send(this.base + path, {
        method,
        body,
        headers: {
          Authorization: this.#authorization,
          ...(body !== undefined && { "Content-Type": "application/json" }),
          ...(this.revision > 0 && { "X-Min-Revision": String(this.revision) }),
          ...headers,
        },
        signal: abort.signal,
        // What a sign-in page or a cache answers is not FA-RBAC's answer.
        redirect: "manual",
        cache: "no-store",
      });
      return await answerOf(response);
    } finally {
      clearTimeout(timer);
    }
  }

  private unreachable(error: unknown, { isWrite }: Call): AccessError {
    const why = messageOf((error as Error | undefined)?.cause ?? error) || messageOf(error);
    const doubt = isWrite ? " The change may or may not have been made." : "";
    return new AccessError("unavailable", `Cannot reach FA-RBAC at ${this.base}: ${why}.${doubt}`, { cause: error });
  }
}

async function answerOf(response: Response): Promise<Answer> {
  const { ok, status, headers } = response;
  const revision = Number(headers.get("X-Policy-Revision")) || 0;
  const mediaType = headers.get("Content-Type") ?? "";
  if (mediaType.startsWith(XLSX_MEDIA_TYPE))
    return { status, headers, revision, body: new Uint8Array(await response.arrayBuffer()) };
  const text = await response.text();
  const isYaml = mediaType.includes("yaml");
  try {
    return { status, headers, revision, body: isYaml ? text : JSON.parse(text) };
  } catch {
    if (ok) throw unexpectedAnswer("JSON");
    return { status, headers, revision, body: undefined };
  }
}

/** AuthZEN gives an error as a string, and the other routes as a problem document. */
function errorOf({ status, body }: Answer): AccessError {
  const problem = isRecord(body) ? body : undefined;
  const detail = problem ? problem.detail : body;
  const kind = status >= 400 && status < 500 && !isPassing(status) ? "refused" : "unavailable";
  const message = `FA-RBAC answered ${status}${typeof detail === "string" ? `: ${detail}` : "."}`;
  return new AccessError(kind, message, { httpStatus: status, problem });
}
