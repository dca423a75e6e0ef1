import { count } from "../../base/text/phrases";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { settingsOf, type Period } from "../../policy/model";
import { periodInWords } from "../../policy/time-words";
import { formatInstant } from "../../rules/instant";
import { signatureOf, UNCONDITIONAL, waysInWords, type Way } from "./ways";

export const inTimeOrder = (instants: number[]) =>
  instants.length < 2 ? instants : [...new Set(instants)].sort((left, right) => left - right);

/** The later instants at which a user's roles, in any layer, can change with no edit. Between them nothing does. */
export function turningPointsOf({ directory }: Engine, entry: UserEntry, after: number): number[] {
  const instants: number[] = [];
  function note({ periods }: { periods: readonly Period[] }): void {
    for (const { from, until } of periods) {
      if (from && Date.parse(from) > after) instants.push(Date.parse(from));
      if (until && Date.parse(until) > after) instants.push(Date.parse(until));
    }
  }
  entry.memberships.forEach(note);
  for (const delegation of entry.borrowed) {
    note(delegation);
    // Any static role of the lender's may bring the lent one, or suspend it.
    const lenderMemberships = directory.users.get(delegation.by)?.memberships ?? [];
    lenderMemberships.filter(({ layer }) => layer === "static").forEach(note);
  }
  return inTimeOrder(instants);
}

/** An instant, and the turning points after it. */
export const momentsFrom = (engine: Engine, entry: UserEntry, at: number) => [
  at,
  ...turningPointsOf(engine, entry, at),
];

/** A time in which the ways to a permission stay the same. The first has no start, and the last no end. */
export interface Stretch extends Period {
  ways: Way[];
}

/** Joins neighbouring instants, given in order, at which the ways are the same. */
export function stretchesOf(moments: readonly { at: number; ways: Way[] }[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const { at, ways } of moments) {
    const last = stretches.at(-1);
    if (!last) {
      stretches.push({ ways });
    } else if (signatureOf(last.ways) !== signatureOf(ways)) {
      last.until = formatInstant(at);
      stretches.push({ ways, from: last.until });
    }
  }
  return stretches;
}

export const THEN = "; then ";
const MOST_STRETCHES_TOLD = 4;

/** The conditions of each stretch that has access, after its dates. Empty if none has. */
export function stretchesInWords(engine: Engine, stretches: Stretch[]): string {
  const { timezone } = settingsOf(engine.policy);
  const open = stretches.filter(({ ways }) => ways.length > 0);
  const told = open.slice(0, MOST_STRETCHES_TOLD).map((stretch) => {
    const dates = periodInWords(stretch, timezone);
    const conditions = waysInWords(engine, stretch.ways);
    if (!dates) return conditions;
    return conditions === UNCONDITIONAL ? dates : `${dates}: ${conditions}`;
  });
  if (open.length > told.length) told.push(`in ${count(open.length - told.length, "more period")}`);
  return told.join(THEN);
}
