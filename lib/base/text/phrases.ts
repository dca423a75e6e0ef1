const LONGEST_QUOTE = 80;

/** Quotes someone's text for a message, with control characters escaped and long text cut. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return JSON.stringify(shown);
}

export function joinWords(words: readonly string[], conjunction: "and" | "or" = "and"): string {
  if (words.length < 2) return words.join("");
  return `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

/** Like joinWords, but names only the first few and counts the rest. */
export function joinFew(words: readonly string[], most = 3, conjunction: "and" | "or" = "and") {
  if (words.length <= most + 1) return joinWords(words, conjunction);
  return joinWords([...words.slice(0, most), `${formatNumber(words.length - most)} more`], conjunction);
}

/** The same for names, each in quotes. */
export const quoteFew = (names: Iterable<string>, most?: number) => joinFew([...names].map(quote), most);

export function formatNumber(amount: number): string {
  return amount.toLocaleString("en-US");
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(amount)} ${amount === 1 ? singular : plural}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export const lastLineOf = (text: string) => text.trim().split("\n").at(-1) ?? "";

const LONGEST_LINE = 400;

/** Someone else's message, made fit for a log. */
export const oneShortLine = (text: string) =>
  text
    .slice(0, LONGEST_LINE)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Prisma puts a query's arguments, which may be secrets, before the line that says what went wrong. */
export const causeOf = (error: unknown) => lastLineOf(messageOf(error));

/** The first few of a longer list, with a count of the rest. */
export function someInWords({ first, total }: { first: string[]; total: number }): string {
  return joinWords(total > first.length ? [...first, `${formatNumber(total - first.length)} more`] : first);
}
