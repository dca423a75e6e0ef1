import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { KeyPrincipal } from "../auth/principal";
import { bearerToken } from "../auth/tokens";
import { Refusal } from "../base/refusal";
import { Body } from "../http/body";
import { headersFor, type ProblemDocument } from "../http/problem";
import type { DecisionService } from "./service";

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

export function mediaTypeOf(request: IncomingMessage): string {
  const header = request.headers["content-type"] ?? "";
  return header === "application/json" ? header : header.split(";")[0]!.trim().toLowerCase();
}

export function identify({ keys }: DecisionService, request: IncomingMessage): KeyPrincipal {
  const principal = keys.identify(bearerToken(request.headers.authorization));
  if (!principal) throw new Refusal("unauthenticated", 'Send a valid API key, as "Authorization: Bearer KEY".');
  return principal;
}

export function sendProblem(response: ServerResponse, problem: ProblemDocument, headers?: OutgoingHttpHeaders): void {
  const allHeaders = { ...headersFor(problem), ...headers };
  send(response, problem.status, "application/problem+json", JSON.stringify(problem), allHeaders);
}

/** The address at which the caller reached this server. */
export function originFor({ publicUrl }: { publicUrl: string | undefined }, request: IncomingMessage): string {
  const host = request.headers.host ?? "";
  return publicUrl ?? `http://${/^[\w.:[\]-]+$/.test(host) ? host : "localhost"}`;
}
