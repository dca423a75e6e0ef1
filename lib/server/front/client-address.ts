import type { IncomingMessage } from "node:http";
import { canonicalIp } from "../../rules/ip";

/** Each trusted proxy appends the address that it saw. Whatever stands before those, the client wrote. */
export function clientAddress({ headers, socket }: IncomingMessage, trustedProxies: number): string {
  const forwarded =
    trustedProxies > 0
      ? String(headers["x-forwarded-for"] ?? "")
          .split(",")
          .at(-trustedProxies)
      : undefined;
  return canonicalIp(forwarded?.trim() ?? "") ?? canonicalIp(socket.remoteAddress ?? "") ?? "unknown";
}
