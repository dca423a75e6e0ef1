import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { MINUTE } from "../../rules/instant";
import { minuteOfWeek, MINUTES_A_WEEK, type WeekSpan } from "../../rules/schedule";
import { instantOfWallClock, type Zone } from "../../rules/zone";
import type { Scenario } from "../fixes/moves";

export interface Week {
  /** For each hour from Monday 00:00, when it starts and for how many of its minutes the request is allowed. */
  hours: { at: number; allowed: number }[];
  spans: WeekSpan[];
  /** The request's own place in the week. */
  minute: number;
}

/** Decides the request at every minute of its week, by the clocks of a zone. */
export function* decideWeekInSteps(engine: Engine, { request, circumstances }: Scenario, zone: Zone): Work<Week> {
  const minute = minuteOfWeek(circumstances.at, zone);
  const monday = (Math.floor((circumstances.at + zone(circumstances.at)) / MINUTE) - minute) * MINUTE;
  const week: Week = { hours: [], spans: [], minute };
  for (let index = 0; index < MINUTES_A_WEEK; index++) {
    const at = instantOfWallClock(monday + index * MINUTE, zone);
    if (index % 60 === 0) week.hours.push({ at, allowed: 0 });
    if (engine.allows(request, { ...circumstances, at })) {
      week.hours.at(-1)!.allowed++;
      const last = week.spans.at(-1);
      if (last?.[1] === index) last[1]++;
      else week.spans.push([index, index + 1]);
    }
    yield index / MINUTES_A_WEEK;
  }
  return week;
}
