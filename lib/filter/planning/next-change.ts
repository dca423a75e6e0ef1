import { childrenOf, type Call, type Expression, type Facts } from "../../rules/expression";
import { DAY, HOUR, MINUTE } from "../../rules/instant";
import { minuteOfWeek, MINUTES_A_WEEK, weekSpans, type Schedule } from "../../rules/schedule";
import type { Zone } from "../../rules/zone";
import { comparisonOf, holdsForSign } from "./comparison";
import { isNow, isOfRow, readsAny } from "./reads";
import { isLiteral, Specializer } from "./specialize";
import { solve } from "./thresholds";

// The first instant after a given one at which something could be different, or Infinity. It may be early, never late.

/** The limit, unless the zone's clocks change before it. No zone changes twice a day. */
function untilClocksChange(zone: Zone, at: number, limit: number): number {
  const offset = zone(at);
  let low = at;
  while (low + DAY < limit && zone(low + DAY) === offset) low += DAY;
  let high = Math.min(low + DAY, limit);
  if (zone(high) === offset) return limit;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (zone(middle) === offset) low = middle;
    else high = middle;
  }
  return high;
}

const startOf = (unit: number, zone: Zone, at: number) => Math.floor((at + zone(at)) / unit) * unit - zone(at);

const edgesOfSchedules = new WeakMap<Schedule, number[]>();

export function nextChangeOfSchedule(schedule: Schedule, holds: (at: number) => boolean, zone: Zone, at: number) {
  const edges = edgesOfSchedules.get(schedule) ?? weekSpans(schedule).flat();
  edgesOfSchedules.set(schedule, edges);
  // Two weeks, since a change of the clocks can skip a window once.
  for (let instant = at; instant < at + 15 * DAY;) {
    const minute = minuteOfWeek(instant, zone);
    const waits = edges.map((edge) => (edge - minute + MINUTES_A_WEEK) % MINUTES_A_WEEK || MINUTES_A_WEEK);
    const wait = waits.reduce((least, other) => Math.min(least, other));
    instant = untilClocksChange(zone, instant, startOf(MINUTE, zone, instant) + wait * MINUTE);
    if (holds(instant) !== holds(at)) return instant;
  }
  return Infinity;
}

export function nextChangeOfRule(rule: Expression, facts: Facts): number {
  if (!readsAny(rule, isNow)) return Infinity;
  const specializer = new Specializer(facts, (read) => !isNow(read) && !isOfRow(read));
  return nextChangeOf(specializer.specialize(rule), facts.now);
}

function nextChangeOf(expression: Expression, at: number): number {
  if (!readsAny(expression, isNow)) return Infinity;
  if (isNow(expression)) return at + 1;
  const own = nextThreshold(expression, at) ?? (expression.kind === "call" ? nextTick(expression, at) : undefined);
  return own ?? childrenOf(expression).reduce((first, child) => Math.min(first, nextChangeOf(child, at)), Infinity);
}

/** Of a comparison between the time and a constant. */
function nextThreshold(expression: Expression, at: number): number | undefined {
  const comparison = comparisonOf(expression);
  const target = comparison?.constant.value;
  const solution = comparison && typeof target === "number" ? solve(comparison.subject, target) : undefined;
  if (!solution || !isNow(solution.subject)) return undefined;
  const outcomeAt = (instant: number) => {
    const found = solution.stretches.find(({ stretch: [from, until] }) => from <= instant && instant < until);
    return found && holdsForSign(comparison!.operator, found.sign);
  };
  const edges = solution.stretches.flatMap(({ stretch }) => stretch).filter((edge) => edge <= solution.scale.last);
  return edges.map(Number).find((edge) => edge > at && outcomeAt(edge) !== outcomeAt(at)) ?? Infinity;
}

const TICKS = new Map([
  ["getMilliseconds", 1],
  ["getSeconds", 1000],
  ["getMinutes", MINUTE],
  ["getHours", HOUR],
]);

/** Of a field of the calendar, such as `now.getHours("Asia/Seoul")`. */
function nextTick({ name, args: [receiver, zoneName], reading }: Call, at: number): number | undefined {
  if (!name.startsWith("get") || !receiver || !isNow(receiver)) return undefined;
  if (zoneName && !isLiteral(zoneName)) return undefined;
  const zone = zoneName ? (reading!.read(zoneName.value as string) as Zone) : () => 0;
  const unit = TICKS.get(name) ?? DAY;
  return untilClocksChange(zone, at, startOf(unit, zone, at) + unit);
}
