/** Compares in a time that depends on neither text's content. Runs on every decision, so it allocates nothing. */
export function sameSecret(sent: string, secret: string): boolean {
  let difference = sent.length ^ secret.length;
  for (let index = 0; index < secret.length; index++) difference |= sent.charCodeAt(index) ^ secret.charCodeAt(index);
  return difference === 0;
}

export function bearerToken(authorization: string | undefined): string | undefined {
  return authorization?.slice(0, 7).toLowerCase() === "bearer " ? authorization.slice(7).trim() : undefined;
}
