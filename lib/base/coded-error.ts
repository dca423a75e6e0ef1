/**
 * The server and the console are bundled apart and share no classes,
 * so errors are told by their code, never by instanceof.
 */
export function hasCode(error: unknown, code: string): boolean {
  return typeof error === "object" && error !== null && "code" in error && error.code === code;
}
