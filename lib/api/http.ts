import { isUtf8 } from "node:buffer";
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Caller } from "../auth/keys";
import type { KeyScope } from "../auth/rights";
import { bearerToken } from "../auth/tokens";
import { Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { Body } from "../http/body";
import type { Service } from "./service";

export function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string,
  headers?: OutgoingHttpHeaders,
): void {
  response.writeHead(status, { "Content-Type": type, "Content-Length": Buffer.byteLength(body), ...headers });
  response.end(body);
}

/** Refuses a body past the limit without keeping it. Node discards the rest as it arrives. */
export function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const body = new Body(limit, request.headers["content-length"]);
    request.on("data", (chunk: Buffer) => {
      try {
        body.add(chunk);
      } catch (error) {
        reject(error);
      }
    });
    request.on("end", () => resolve(body.bytes));
    request.on("error", () => reject(new Refusal("unreadable", "The connection closed before the body ended.")));
  });
}

export function decodeJsonBody(body: Buffer): string {
  if (body.length === 0) throw new Refusal("unreadable", "The body is empty. Send a JSON object.");
  if (!isUtf8(body)) throw new Refusal("unreadable", "The body is not valid UTF-8.");
  const text = body.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal("unreadable", `The body is not valid JSON: ${messageOf(error)}.`);
  }
}

export const parseJsonBody = (body: Buffer) => parseJsonText(decodeJsonBody(body));

export function mediaTypeOf(request: IncomingMessage): string {
  const header = request.headers["content-type"] ?? "";
  return header === "application/json" ? header : header.split(";")[0]!.trim().toLowerCase();
}

export function identify({ keys }: Service, request: IncomingMessage): Caller {
  const caller = keys.identify(bearerToken(request.headers.authorization));
  if (!caller) throw new Refusal("unauthenticated", 'Send a valid API key, as "Authorization: Bearer KEY".');
  return caller;
}

export function requireKey(service: Service, request: IncomingMessage, scope: KeyScope): Caller {
  const caller = identify(service, request);
  if (!caller.scopes.includes(scope)) throw new Refusal("forbidden", `This needs a key with the scope "${scope}".`);
  return caller;
}

/** The address at which the caller reached this server. */
export function originFor({ publicUrl }: Service, request: IncomingMessage): string {
  const host = request.headers.host ?? "";
  return publicUrl ?? `http://${/^[\w.:[\]-]+$/.test(host) ? host : "localhost"}`;
}

export function splitUrl(url = "/"): [path: string, query: string] {
  const mark = url.indexOf("?");
  return mark < 0 ? [url, ""] : [url.slice(0, mark), url.slice(mark + 1)];
}
