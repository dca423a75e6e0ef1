import { z } from "zod";
import { Refusal } from "../../base/refusal";

/** The HTTP headers of the same names, as they were sent. */
export const PRECONDITIONS = { ifMatch: z.string().optional(), ifNoneMatch: z.string().optional() };
export type Preconditions = z.output<z.ZodObject<typeof PRECONDITIONS>>;

export function matchesTag(header: string, tags: string[]): boolean {
  const sent = header.split(",").map((quoted) => quoted.trim().replace(/^(W\/)?"|"$/g, ""));
  return tags.some((tag) => sent.includes("*") || sent.includes(tag));
}

export const hasPreconditions = ({ ifMatch, ifNoneMatch }: Preconditions) => (ifMatch ?? ifNoneMatch) !== undefined;

/** Takes the entity tags that the thing answers to now. What does not exist has none. */
export function requirePreconditions(
  { ifMatch, ifNoneMatch }: Preconditions,
  tagged: string | string[] | undefined,
  noun: string,
): void {
  const tags = [tagged ?? []].flat();
  if (ifMatch !== undefined && !matchesTag(ifMatch, tags))
    throw new Refusal("stale", `The ${noun} has changed since you read it. Read it again, and send its new ETag.`);
  if (ifNoneMatch !== undefined && matchesTag(ifNoneMatch, tags))
    throw new Refusal("stale", `The ${noun} exists already, and If-None-Match says that it must not.`);
}
