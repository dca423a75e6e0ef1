import type { IncomingMessage, RequestListener } from "node:http";
import { send } from "../../api/http";
import { REQUEST_URL_HEADER } from "../../console/runtime";
import { decodeSegment, splitUrl } from "../../http/url";
import { PACKAGE_ROOT } from "../package-root";
import type { Settings } from "../settings";
import { setForwardedHeaders, setSecurityHeaders } from "./headers";

const BAD_ADDRESS = "This address is not valid: it holds a broken escape or a NUL character.\n";

/** Next takes a path that it cannot decode for a fault of its own. */
function hasReadablePath({ url }: IncomingMessage): boolean {
  try {
    decodeSegment(splitUrl(url)[0]);
    return true;
  } catch {
    return false;
  }
}

/** Starts Next, which serves everything but the APIs. */
export async function startNext(settings: Settings, port: number, dev: boolean) {
  const { host, publicUrl } = settings;
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  // Without a public address, next-auth takes the one that each request came to.
  Object.assign(process.env, publicUrl ? { NEXTAUTH_URL: publicUrl } : { AUTH_TRUST_HOST: "1" });
  const { default: next } = await import("next");
  const app = next({ dev, dir: PACKAGE_ROOT, hostname: host, port, quiet: !dev });
  // Next tells standard output how long its settings took to load, and that is for results.
  const { log } = console;
  if (!dev) console.log = () => {};
  await app.prepare().finally(() => (console.log = log));
  const handleWithNext = app.getRequestHandler();
  const handle: RequestListener = (request, response) => {
    setForwardedHeaders(request, publicUrl);
    setSecurityHeaders(request, response, { isHttps: publicUrl?.startsWith("https:") ?? false, dev });
    if (!hasReadablePath(request)) return send(response, 400, "text/plain; charset=utf-8", BAD_ADDRESS);
    request.headers[REQUEST_URL_HEADER] = request.url;
    return handleWithNext(request, response);
  };
  return { handle, close: () => app.close() };
}
