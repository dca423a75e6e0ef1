import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

/** Next and next-auth believe these headers, so they are set from what is known, never from what was sent. */
export function setForwardedHeaders({ headers }: IncomingMessage, publicUrl: string | undefined): void {
  const known = publicUrl === undefined ? undefined : new URL(publicUrl);
  headers["x-forwarded-host"] = known?.host ?? headers.host;
  headers["x-forwarded-proto"] = known?.protocol.slice(0, -1) ?? "http";
}

export function setSecurityHeaders(
  request: IncomingMessage,
  response: ServerResponse,
  { isHttps, dev }: { isHttps: boolean; dev: boolean },
): void {
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${randomBytes(16).toString("base64")}'${dev ? " 'unsafe-eval'" : ""}`,
    // Positions in the diagrams are style attributes.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
  // Next takes the nonce for its scripts from the request's header.
  request.headers["content-security-policy"] = policy;
  response.setHeader("Content-Security-Policy", policy);
  response.setHeader("X-Content-Type-Options", "nosniff");
  response.setHeader("X-Frame-Options", "DENY");
  response.setHeader("Referrer-Policy", "same-origin");
  response.setHeader("Permissions-Policy", "camera=(), geolocation=(), microphone=()");
  if (isHttps) response.setHeader("Strict-Transport-Security", "max-age=31536000");
}
