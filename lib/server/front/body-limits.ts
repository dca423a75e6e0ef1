import { isScimPath, scimBodyLimitOf } from "../../api/scim/protocol";
import { LIMITS } from "../../policy/limits";

/** Anyone may post there, and the longest thing that belongs in it is a password. */
const SIGN_IN_BYTES = 64 * 1024;

/** They take whole files, or edits to any number of things. Each checks the caller's right before it reads. */
const TAKE_FILES = new Set([
  "PUT /api/v1/policy",
  "POST /api/console/document",
  "POST /api/console/edit",
  "POST /api/console/import",
  "POST /api/console/import/inspect",
  "POST /api/console/mine",
  "POST /api/console/mine/inspect",
  "POST /api/console/mine/draft",
]);

/** The most bytes that a request for the console process may bring. A route that is not listed gets a small limit. */
export function bodyLimitOf(method: string | undefined, path: string): number {
  if (TAKE_FILES.has(`${method} ${path}`)) return LIMITS.documentBytes;
  if (isScimPath(path)) return scimBodyLimitOf(path);
  return path.startsWith("/api/auth/") ? SIGN_IN_BYTES : LIMITS.requestBytes;
}
