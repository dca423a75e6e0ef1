import type { IncomingMessage, ServerResponse } from "node:http";
import { send } from "../api/http";

const RETRY_SECONDS = 3;
const STYLE = [
  ":root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }",
  "body { display: grid; place-content: center; min-height: 90vh; margin: 0 24px; text-align: center }",
  "h1 { margin: 0; font-size: 20px; font-weight: 600 }",
  "p { max-width: 46ch; opacity: 0.75 }",
].join("\n");

export function wantsPage({ method, headers }: IncomingMessage): boolean {
  return method === "GET" && (headers.accept?.includes("text/html") ?? false);
}

/** For when Next cannot draw a page. The words are our own, and never a user's. */
export function sendUnavailablePage(response: ServerResponse, { title, text }: { title: string; text: string }): void {
  const page = `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="refresh" content="${RETRY_SECONDS}">
<title>${title} · FA-RBAC</title>
<style>${STYLE}</style>
<main><h1>${title}</h1><p>${text}</p></main>
</html>`;
  send(response, 503, "text/html; charset=utf-8", page, {
    "Retry-After": RETRY_SECONDS,
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
  });
}
