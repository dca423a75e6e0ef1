import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import type { LookupFunction } from "node:net";
import type { Attempt } from "../store/webhook-attempts";
import type { Webhook } from "../store/webhooks";
import { areAllPublic, hostOf } from "./address";
import type { Message } from "./message";
import { errorInWords, isSuccess, NOT_PUBLIC, statusInWords, TIME_LIMIT_SECONDS, TIMED_OUT } from "./outcomes";
import { signedHeaders } from "./signature";

type Answer = Pick<Attempt, "status" | "outcome"> & { retryAfter?: string };

interface Terms {
  allowsPrivate: boolean;
  signal?: AbortSignal;
}

/** A look-up cannot be cancelled, so it is only left behind. */
async function resolve(url: URL, signal: AbortSignal): Promise<LookupAddress[]> {
  const aborted = once(signal, "abort").then(() => []);
  const addresses = await Promise.race([lookup(hostOf(url), { all: true }), aborted]);
  signal.throwIfAborted();
  return addresses;
}

/** On a connection of its own, and only to these addresses: a second look-up might give others. */
function post(url: URL, addresses: LookupAddress[], options: http.RequestOptions, body: string) {
  const giveAddresses: LookupFunction = (_host, _options, done) => process.nextTick(done, null, addresses);
  const connection = { agent: false, autoSelectFamily: true, lookup: giveAddresses };
  return new Promise<IncomingMessage>((answer, fail) => {
    const client = url.protocol === "https:" ? https : http;
    const request = client.request(url, { ...options, ...connection, method: "POST" });
    request.on("response", answer).on("upgrade", answer).on("error", fail).end(body);
  });
}

async function exchange(webhook: Webhook, { id, body }: Message, allowsPrivate: boolean, signal: AbortSignal) {
  const url = new URL(webhook.url);
  const addresses = await resolve(url, signal);
  if (!allowsPrivate && !areAllPublic(addresses.map(({ address }) => address)))
    return { status: null, outcome: NOT_PUBLIC };

  const signed = signedHeaders(webhook, id, body, Date.now());
  const headers = { "content-type": "application/json", "user-agent": "fa-rbac", ...signed };
  const response = await post(url, addresses, { headers, signal }, body);
  // The status says it all, and the body might never end.
  response.destroy();
  const status = response.statusCode ?? 0;
  return { status, outcome: statusInWords(status), retryAfter: response.headers["retry-after"] };
}

/** Makes one attempt. It throws only if the signal is aborted. */
export async function send(webhook: Webhook, message: Message, { allowsPrivate, signal }: Terms) {
  signal?.throwIfAborted();
  const at = new Date();
  const startedAt = performance.now();
  const ending = new AbortController();
  const end = () => ending.abort();
  const timer = setTimeout(end, TIME_LIMIT_SECONDS * 1000);
  signal?.addEventListener("abort", end);
  let answer: Answer;
  try {
    answer = await exchange(webhook, message, allowsPrivate, ending.signal);
  } catch (error) {
    signal?.throwIfAborted();
    answer = { status: null, outcome: ending.signal.aborted ? TIMED_OUT : errorInWords(error) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", end);
  }

  const { status, outcome, retryAfter } = answer;
  const { sequence, type } = message;
  const delivered = status !== null && isSuccess(status);
  const milliseconds = Math.round(performance.now() - startedAt);
  const attempt: Attempt = { at, sequence, type, delivered, status, outcome, milliseconds };
  return { attempt, retryAfter };
}
