import type { Period } from "../policy/model";

export interface Span {
  from: number;
  until: number;
}

export function spanOf({ from, until }: Period): Span {
  return { from: from ? Date.parse(from) : -Infinity, until: until ? Date.parse(until) : Infinity };
}

export const spanContains = (span: Span, at: number) => span.from <= at && at < span.until;
export const periodContains = (period: Period, at: number) => spanContains(spanOf(period), at);

/** Tells whether any period holds at this instant, and shrinks `steady` to where that answer stands. */
export function holdsAt(periods: readonly Period[], at: number, steady: Span): boolean {
  let holds = false;
  for (const period of periods) {
    const span = spanOf(period);
    holds ||= spanContains(span, at);
    for (const edge of [span.from, span.until]) {
      if (edge <= at) steady.from = Math.max(steady.from, edge);
      else steady.until = Math.min(steady.until, edge);
    }
  }
  return holds;
}
