import { Agent, request as sendRequest, type IncomingMessage, type ServerResponse } from "node:http";
import { connect } from "node:net";
import { pipeline, Transform, type Duplex } from "node:stream";
import { Refusal } from "../../base/refusal";
import { bodyTooLarge } from "../../http/body";
import { collectYoungGarbage } from "../../jobs/garbage";
import { MEGABYTE } from "../../policy/limits";
import { LONGEST_HEAD, SECRET_HEADER } from "../link";
import type { ConsoleAddress } from "./console-process";

/** They are about one connection, and not about the message. */
const OF_THE_CONNECTION = ["connection", "keep-alive", "upgrade", "expect"];

const BYTES_AT_FULL_SPEED = 128 * 1024;
const SMALL_CHUNK = 16 * 1024;
const REST_MILLISECONDS = 1;
const BYTES_A_COLLECTION = 4 * MEGABYTE;

const agent = new Agent({ keepAlive: true, maxFreeSockets: 16 });

function headersToPass({ headers }: IncomingMessage, alsoLeftOut: string[] = []) {
  const leftOut = [...OF_THE_CONNECTION, ...alsoLeftOut];
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !leftOut.includes(name)));
}

let copiedSinceCollection = 0;

function noteCopied(bytes: number): void {
  copiedSinceCollection += bytes;
  if (copiedSinceCollection < BYTES_A_COLLECTION) return;
  copiedSinceCollection = 0;
  collectYoungGarbage();
}

/**
 * Passes a body on. Past its first part, it rests after each chunk: copying a long one at full speed would keep
 * this process, and the one that sends it, from letting decisions through.
 */
function paced(onPassed?: (size: number) => void): Transform {
  let size = 0;
  return new Transform({
    transform(chunk: Buffer, _, done) {
      size += chunk.length;
      onPassed?.(size);
      noteCopied(chunk.length);
      if (size <= BYTES_AT_FULL_SPEED || chunk.length < SMALL_CHUNK) done(null, chunk);
      else setTimeout(done, REST_MILLISECONDS, null, chunk);
    },
  });
}

/** Node would read what is left of a refused body at full speed. To close instead could lose the client its answer. */
export function discardBody(request: IncomingMessage): void {
  request.pipe(paced()).resume();
}

function consoleHasGone(): Refusal {
  const advice = "A change that it was making was stored whole or not at all: read it back, or send it again.";
  return new Refusal("unavailable", `The console process stopped, and is being started again. ${advice}`);
}

/**
 * Streams a request to the console process, and its response back. Nothing is gathered or parsed here.
 * It rejects only while the response is still the caller's to write.
 */
export function proxy(
  request: IncomingMessage,
  response: ServerResponse,
  { socketPath, secret }: ConsoleAddress,
  bodyLimit: number,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const passed = sendRequest({
      agent,
      socketPath,
      method: request.method,
      path: request.url,
      headers: { ...headersToPass(request), [SECRET_HEADER]: secret },
      setHost: false,
      maxHeaderSize: LONGEST_HEAD,
    });
    const body = paced((size) => {
      if (size > bodyLimit) fail(bodyTooLarge(bodyLimit));
    });
    // Closing the connection is how the child learns that nobody waits for its work.
    function letGo(): void {
      body.unpipe(passed).resume();
      passed.destroy();
    }
    function fail(error: unknown): void {
      letGo();
      if (!response.headersSent) reject(error);
    }
    passed.on("error", () => fail(consoleHasGone()));
    passed.on("response", (answer) => {
      response.writeHead(answer.statusCode ?? 500, headersToPass(answer, ["transfer-encoding"]));
      pipeline(answer, paced(), response, () => undefined);
    });
    response.on("close", () => {
      if (!response.writableFinished || !passed.writableFinished) letGo();
      resolve();
    });

    request.pipe(body).pipe(passed);
  });
}

/** For the WebSocket by which Next reloads a page in development. */
export function proxyUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer, address: ConsoleAddress): void {
  const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
  const passed = connect(address.socketPath);
  passed.write(`${request.method} ${request.url} HTTP/1.1\r\n${lines.join("")}\r\n`);
  passed.write(head);
  pipeline(socket, passed, socket, () => undefined);
}
