import type { Period } from "../model";

export const startOf = ({ from }: Period) => (from === undefined ? -Infinity : Date.parse(from));
export const endOf = ({ until }: Period) => (until === undefined ? Infinity : Date.parse(until));

export const isUndated = ({ from, until }: Period) => from === undefined && until === undefined;
export const overlap = (one: Period, other: Period) => startOf(one) < endOf(other) && startOf(other) < endOf(one);

export interface MergedPeriods {
  periods: Period[];
  /** Whether a stated period took a date from a stored one. */
  keepsDates: boolean;
}

/** Each stated period replaces the stored ones that it overlaps. A date that it leaves out stays as it is stored. */
export function mergePeriods(stored: Period[], stated: Period[]): MergedPeriods {
  if (stated.every(isUndated)) return { periods: stored, keepsDates: false };
  const completions = stated.map((period) => ({ period, completed: complete(period, stored) }));
  const replacing = completions.flatMap(({ completed }) => completed);
  const untouched = stored.filter((period) => !replacing.some((other) => overlap(period, other)));
  const keepsDates = completions.some(({ period, completed }) =>
    completed.some(({ from, until }) => from !== period.from || until !== period.until),
  );
  return { periods: [...untouched, ...replacing], keepsDates };
}

function complete(period: Period, stored: Period[]): Period[] {
  const { from, until } = period;
  if (from !== undefined && until !== undefined) return [period];
  if (isUndated(period)) return stored.filter(isUndated);
  // A stored period with the very date that is stated is the one meant. So a second merge changes nothing.
  const meant = stored.filter((other) => (from === undefined ? other.until === until : other.from === from));
  if (meant.length > 0) return meant;
  // Only the nearest is stretched, so that a gap between stored periods stays a gap.
  const [nearest] = stored
    .filter((other) => overlap(period, other))
    .sort(from === undefined ? byLatestEnd : byEarliestStart);
  return [{ from: from ?? nearest?.from, until: until ?? nearest?.until }];
}

// Two open ends differ by NaN, which counts as a tie.
const byLatestEnd = (one: Period, other: Period) => endOf(other) - endOf(one) || startOf(one) - startOf(other) || 0;
const byEarliestStart = (one: Period, other: Period) => startOf(one) - startOf(other) || endOf(other) - endOf(one) || 0;

export function periodsInWords(periods: Period[]): string {
  const [first = {}, ...others] = periods;
  const dates = [first.from && `from ${first.from}`, first.until && `until ${first.until}`].filter(Boolean);
  return `${dates.join(" ") || "always"}${others.length > 0 ? `, and ${others.length} more` : ""}`;
}
